import type { Program } from '../facts/program';
import type { MemberRef, TextEdit } from '../findings/fix';
import type { Entity } from '../model/entity';
import type { EntityGraph } from '../model/graph';
import type { Column, EntityId, Member, Relation } from '../model/member';
import { findMember, isRelation } from '../model/navigate';
import { Unclear, unclear } from '../orms/spelling';
import { cached } from '../source/cached';
import { syntaxErrorsOf } from '../source/parse';
import { Names } from './imports/names';
import { Draft, type Checkpoint } from './text/draft';

/** A member, with the entity through which it was reached. */
export interface Held<Kind extends Member = Member> {
  entity: Entity;
  member: Kind;
}

interface OpenFile {
  draft: Draft;
  names: Names;
  syntaxErrors: number;
}

/** The edits that are being made to a project, and the project as it was before them. */
export class Patch {
  readonly #files = new Map<string, OpenFile>();
  /** The files that the present attempt has opened, as they were before it. */
  readonly #opened = new Map<OpenFile, Checkpoint>();

  constructor(
    readonly program: Program,
    readonly graph: EntityGraph,
    private readonly mayEdit: (file: string) => boolean = () => true,
  ) {}

  get edits(): TextEdit[] {
    return [...this.#files.values()].flatMap(({ draft }) => draft.edits);
  }

  /** Keeps all the edits that `write` makes, or none. Tells which. */
  attempt(write: () => void): boolean {
    try {
      write();
      const changed = [...this.#opened].filter(([{ draft }, { text }]) => draft.text !== text);
      for (const [{ draft, names, syntaxErrors }] of changed) {
        if (!this.mayEdit(draft.file)) unclear('the file is not to be changed');
        names.finish();
        if (syntaxErrorsOf(draft.tree).length > syntaxErrors) unclear('the result does not parse');
      }
      return changed.length > 0;
    } catch (error) {
      for (const { restore } of this.#opened.values()) restore();
      // The parser gives a RangeError for code that is nested too deeply.
      if (error instanceof Unclear || error instanceof RangeError) return false;
      throw error;
    } finally {
      for (const { names } of this.#opened.keys()) names.abandon();
      this.#opened.clear();
    }
  }

  draft(file: string): Draft {
    return this.#open(file).draft;
  }

  names(file: string): Names {
    return this.#open(file).names;
  }

  entity(id: EntityId | undefined): Entity {
    return this.graph.entities.get(id ?? '') ?? unclear('no such entity');
  }

  member(ref: MemberRef): Held {
    const entity = this.entity(ref.entity);
    return { entity, member: findMember(entity, ref.path) ?? unclear('no such member') };
  }

  relation(ref: MemberRef): Held<Relation> {
    const { entity, member } = this.member(ref);
    return isRelation(member) ? { entity, member } : unclear('not a relation');
  }

  column(ref: MemberRef): Held<Column> {
    const entity = this.entity(ref.entity);
    return {
      entity,
      member: entity.columns.find(({ path }) => path === ref.path) ?? unclear('not a column'),
    };
  }

  columnOrRelation(ref: MemberRef): Held<Column | Relation> {
    const { entity, member } = this.member(ref);
    return member.kind === 'embed' ? unclear('an embedded object') : { entity, member };
  }

  #open(file: string): OpenFile {
    const open = cached(this.#files, file, () => {
      const draft = new Draft(this.program.files.text(file) ?? unclear('the file cannot be read'));
      const names = new Names(draft, this.program, this.graph);
      return { draft, names, syntaxErrors: syntaxErrorsOf(draft.tree).length };
    });
    cached(this.#opened, open, () => open.draft.checkpoint());
    return open;
  }
}
