import type ts from 'typescript';
import { cached } from '../../source/cached';
import type { Outside } from '../outside/outside';
import type { Contract } from '../summary/contract';
import type { FunctionId, Summary } from '../summary/summary';
import { mayLeadToFinding } from './roots';
import { summariseTopLevel, summariseUnit, type TopLevel } from '../walk/summarise';
import type { Closure } from '../walk/values';

/** A file's top level, or a function at the top of a file or of a class with those within it. It is summarised as a whole. */
export interface Unit {
  code: FileCode;
  id: FunctionId;
  start: number;
  end: number;
  /** It is read for its own sake, and not only when it is called. */
  isRoot: boolean;
  /** A unit that is `doubted` has summaries, which hold if its callees' contracts are still those in `asked`. */
  state: 'unread' | 'doubted' | 'sure';
  summaries: ReadonlyMap<FunctionId, Summary>;
  asked: Map<FunctionId, Contract | undefined>;
}

interface FileAccess {
  /** It is no test, migration or seed. */
  serves: boolean;
  tree: () => ts.SourceFile;
  /** Says that some of the file's code was left out. */
  onTooDeep: () => void;
}

/** The functions of one file. Its tree is held only while it is open, and is parsed again if it is needed later. */
export class FileCode {
  readonly units: Unit[];
  /** The summaries of the roots, while all are known to hold. */
  roots?: Summary[];
  readonly #unitsById = new Map<FunctionId, Unit | undefined>();
  #open?: TopLevel;

  constructor(
    readonly file: string,
    readonly outside: Outside,
    private readonly access: FileAccess,
  ) {
    const { summary, functions, context } = this.#opened();
    const mayLead = (node: ts.Node): boolean =>
      mayLeadToFinding(
        context.tree.text.slice(node.pos, node.end),
        (name) => outside.isRelationName(name, 'any'),
        outside.hasQueries(file),
      );
    this.units = Array.from(functions.values(), ({ id, node, resolves }) =>
      newUnit(
        this,
        id,
        node,
        resolves !== undefined || context.matters(node) || (access.serves && mayLead(node)),
      ),
    );
    const top = newUnit(this, summary.id, { pos: 0, end: 0 }, true);
    // The top level is walked again only if it waits for a function of the project.
    if (summary.steps.some((step) => step.kind === 'call' && step.isAwaited && step.callee !== undefined))
      this.units.push(top);
    else this.units.unshift({ ...top, state: 'sure', summaries: new Map([[summary.id, summary]]) });
    for (const unit of this.units) this.#unitsById.set(unit.id, unit);
  }

  close(): void {
    this.#open = undefined;
  }

  unitOf(id: FunctionId): Unit | undefined {
    return cached(this.#unitsById, id, () => {
      const [at] = [...this.outside.facts.functions].find(([, each]) => each === id) ?? [];
      return at === undefined ? undefined : this.units.find(({ start, end }) => start <= at && at < end);
    });
  }

  summarise(unit: Unit, ask: (callee: FunctionId) => Contract | undefined): Map<FunctionId, Summary> {
    const { summary: top, functions, context } = this.#opened();
    if (unit.id === top.id) {
      const { tree } = context;
      const again = this.#attempt(() => summariseTopLevel(tree, tree.statements, this.outside, ask));
      return new Map([[top.id, again?.summary ?? top]]);
    }
    const closure = functions.get(unit.id);
    const isRoot = ({ node }: Closure): boolean => this.access.serves || context.matters(node);
    const summaries = closure && this.#attempt(() => summariseUnit(closure, context, ask, isRoot));
    for (const id of summaries?.keys() ?? []) this.#unitsById.set(id, unit);
    return summaries ?? new Map<FunctionId, Summary>();
  }

  #opened(): TopLevel {
    if (this.#open) return this.#open;
    const tree = this.access.tree();
    return (this.#open =
      this.#attempt(() => summariseTopLevel(tree, tree.statements, this.outside)) ??
      summariseTopLevel(tree, [], this.outside));
  }

  #attempt<T>(walk: () => T): T | undefined {
    try {
      return walk();
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return void this.access.onTooDeep();
    }
  }
}

function newUnit(code: FileCode, id: FunctionId, { pos, end }: ts.ReadonlyTextRange, isRoot: boolean): Unit {
  return { code, id, start: pos, end, isRoot, state: 'unread', summaries: new Map(), asked: new Map() };
}
