import type { Span } from './finding';

/** A member of the entity graph, by its entity's id and its path. */
export interface MemberRef {
  entity: string;
  path: string;
}

/** What a fix means, in no ORM's words. fixes/ spells it as text when someone asks for it. */
export type Change =
  /** Puts another name in place of a token, such as a misspelt field. */
  | { kind: 'rename'; span: Span; name: string }
  /** Names `property` as the other side, or in Sequelize as the key, whether or not one is named now. */
  | { kind: 'set-inverse'; member: MemberRef; property: string }
  | { kind: 'remove-inverse'; member: MemberRef }
  /** Declares the other side in the target, as `property` or under a free name, and makes the two name each other. */
  | { kind: 'add-other-side'; member: MemberRef; property?: string }
  /** A side that gives up ownership must name its `inverse`. */
  | { kind: 'set-owner'; member: MemberRef; owner: boolean; inverse?: string }
  /** Marks a Sequelize attribute with `@ForeignKey`, or points the existing one at `target`. */
  | { kind: 'set-foreign-key'; member: MemberRef; target: string }
  | { kind: 'initialize-collection'; member: MemberRef }
  | { kind: 'remove-initializer'; member: MemberRef; span: Span }
  | { kind: 'add-index'; entity: string; fields: string[]; unique: boolean }
  | { kind: 'set-nullable'; member: MemberRef; nullable: boolean }
  /** Adds `| null` to the property's type, or takes it away. */
  | { kind: 'set-type-nullable'; member: MemberRef; nullable: boolean }
  /** Replaces the type's element, keeping its null, wrappers and array. An `entity` is imported. */
  | { kind: 'set-type'; member: MemberRef; type: string; entity?: string }
  /** States the column type that the property's type implies. */
  | { kind: 'add-column-type'; member: MemberRef }
  | { kind: 'set-primary'; member: MemberRef }
  | { kind: 'add-declare'; member: MemberRef }
  | { kind: 'remove-option'; member: MemberRef; option: string }
  | { kind: 'remove-decorator'; member: MemberRef; decorator: string }
  /** Refers to a relation's target by its class, in place of a string. */
  | { kind: 'refer-to-target'; member: MemberRef }
  /** Moves the import at `span`, and those beside it that moved too, to the module that has them now. */
  | { kind: 'move-import'; span: Span }
  /** Turns the list of paths at `span` into an object: `['a.b']` into `{ a: { b: true } }`. */
  | { kind: 'list-to-object'; span: Span }
  /** Takes the rule at `span` out of its disable comment, and the comment with its last rule. */
  | { kind: 'remove-disable'; span: Span }
  /** Takes a relation from memory, where the method named at `loader` would query even if it is loaded. */
  | { kind: 'use-loaded'; loader: Span; member: MemberRef }
  /** Adds a relation path to the query whose call is at `query`; `entity` is what that query returns. */
  | { kind: 'load-relation'; query: Span; entity: string; path: string };

export type ChangeOf<Kind extends Change['kind']> = Extract<Change, { kind: Kind }>;

export interface Fix {
  title: string;
  /** Alters neither the schema nor the intent, so it may be applied unseen. */
  safe: boolean;
  changes: Change[];
}

export interface TextEdit extends Span {
  text: string;
}
