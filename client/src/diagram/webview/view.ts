import type { Declared, Diagram, DiagramEntity } from '../../../../server/src/diagram/diagram';
import { around, only } from '../../../../server/src/diagram/focus';

/** Up to this many entities can be read at once. */
const READABLE = 16;
/** Without a focus, up to this many are drawn with their columns. */
const DETAILED = 8;

/** What the user chose to see. */
export interface Choice {
  focus?: string;
  /** Every neighbour of the focus, however many. */
  everyNeighbour?: boolean;
}

export interface View {
  diagram: Diagram;
  focus?: DiagramEntity;
  /** How many neighbours were left out. */
  omitted: number;
  showsFields: (entity: DiagramEntity) => boolean;
  showsLabels: boolean;
}

/** A small diagram opens whole. A large one opens at the entity in `file`, else where most is wrong. */
export function firstChoice(diagram: Diagram, file: string | undefined): Choice {
  if (diagram.entities.length <= READABLE) return {};
  const inFile = diagram.entities.find(({ place }) => file !== undefined && place?.file === file);
  return { focus: (inFile ?? byInterest(diagram)[0])?.id };
}

export function viewOf(whole: Diagram, choice: Choice): View {
  const focus = whole.entities.find(({ id }) => id === choice.focus);
  const near = focus ? around(whole, new Set([focus.id])) : whole;
  const isCrowded = focus && !choice.everyNeighbour && near.entities.length > READABLE;
  const kept =
    isCrowded && [focus, ...byInterest(near).filter(({ id }) => id !== focus.id)].slice(0, READABLE);
  const diagram = kept ? only(near, new Set(kept.map(({ id }) => id))) : near;
  return {
    diagram,
    focus,
    omitted: near.entities.length - diagram.entities.length,
    showsFields: ({ id }) => (focus ? id === focus.id : diagram.entities.length <= DETAILED),
    showsLabels: focus !== undefined || diagram.entities.length <= 2 * READABLE,
  };
}

/** Those with the most marks first; then those that others point at. */
function byInterest({ entities, relations }: Diagram): DiagramEntity[] {
  const marksOn = (parts: Declared[]): number => parts.reduce((sum, { marks }) => sum + marks.length, 0);
  const rated = entities.map((entity) => {
    const touching = relations.filter(({ from, to }) => from === entity.id || to === entity.id);
    const marks = marksOn([entity, ...entity.fields, ...touching.flatMap(({ sides }) => sides)]);
    return { entity, marks, incoming: touching.filter(({ to }) => to === entity.id).length };
  });
  return rated.sort((a, b) => b.marks - a.marks || b.incoming - a.incoming).map(({ entity }) => entity);
}
