// What ORM Lens adds to the Language Server Protocol. The extension imports this file and no other of lsp/.
import type { Location, Range, TextDocumentPositionParams } from 'vscode-languageserver';
import type { Diagram } from '../diagram/diagram';

/** Under `ormlens` in the editor's settings. */
export interface Settings {
  codeLens: boolean;
  /** Whether findings of severity info are shown. */
  showInfo: boolean;
}

export interface InitializationOptions {
  /** The client implements `SHOW_QUERIES` itself. Otherwise the server does, through `window/showDocument`. */
  showsQueries?: boolean;
  /** The client adds its own TypeScript's edits to a rename, so the server need not look for ordinary uses. */
  mergesRenames?: boolean;
}

/** The command of every lens. Its one argument is a `QuerySelection`. */
export const SHOW_QUERIES = 'ormlens.showQueries';

/** Which queries of the latest run a lens stands for. Plain JSON, which a client passes back unread. */
export interface QuerySelection {
  /** The folder whose .ormlens holds the run. */
  folder: string;
  of:
    | { kind: 'line'; file: string; line: number }
    | { kind: 'relation'; name: string }
    | { kind: 'tests'; names: string[]; file: string };
}

/** Formatted SQL. Each group starts with `-- ` comment lines: a `-- ▸ ` heading, then `-- at path:line` per call site. */
export interface QueryListing {
  title: string;
  text: string;
  links: { range: Range; target: Location }[];
}

export interface Status {
  entities: number;
  errors: number;
  warnings: number;
  /** Of the latest run; absent where there is none. */
  queries?: number;
  /** Such as a config file that cannot be read. */
  trouble?: string;
}

export interface Requests {
  'ormlens/queries': { params: QuerySelection; result: QueryListing | null };
  /** Of the project that holds `uri`; without one, of the first project that has entities. */
  'ormlens/diagram': { params: { uri?: string }; result: Diagram };
  'ormlens/otherSide': { params: TextDocumentPositionParams; result: Location | null };
}

/** A notification with a `Status`, sent after each round of diagnostics. */
export const STATUS = 'ormlens/status';
