import { pathToFileURL } from 'node:url';
import type { Location, Range } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { Workspace } from '../engine/workspace';
import type { Place, Span } from '../findings/finding';
import { normalizePath } from '../source/paths';

/** Absent for what is not on the disk, such as an untitled buffer or an old revision. */
export function fileOf(uri: string): string | undefined {
  return /^file:/i.test(uri) ? normalizePath(URI.parse(uri).fsPath) : undefined;
}

export function uriOf(file: string): string {
  return pathToFileURL(file).href;
}

export function rangeOf({ line, column, endLine, endColumn }: Place): Range {
  return {
    start: { line: line - 1, character: column - 1 },
    end: { line: endLine - 1, character: endColumn - 1 },
  };
}

export function pointAt(file: string, line = 1, column = 1): Place {
  return { file, line, column, endLine: line, endColumn: column };
}

export function locationOf(place: Place): Location {
  return { uri: uriOf(place.file), range: rangeOf(place) };
}

export function locate(workspace: Workspace, span: Span): Location {
  return locationOf(workspace.locate(span) ?? pointAt(span.file));
}
