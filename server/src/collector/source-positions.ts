// From a position in the code that runs to the one in the user's source.
import { existsSync, readFileSync } from 'node:fs';
import { findSourceMap, SourceMap, type SourceMapPayload } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { log } from './log';
import { safely } from './patch';

export interface Position {
  file: string;
  line: number;
  column: number;
}

export type StackFormatter = (error: Error, frames: NodeJS.CallSite[]) => unknown;

const mapsOnDisk = new Map<string, { map: SourceMap; folder: string } | undefined>();

/** Absent for code that a compiler or bundler added. */
export function sourcePosition(
  frame: NodeJS.CallSite,
  format: StackFormatter | undefined,
): Position | undefined {
  const file = toPath(frame.getFileName() ?? '', log.root);
  const raw = { file, line: frame.getLineNumber() ?? 1, column: frame.getColumnNumber() ?? 1 };
  const position = safely(() => (format ? askFormatter(format, frame, file) : askNode(raw))) ?? raw;
  if (!mapsOnDisk.has(position.file))
    mapsOnDisk.set(
      position.file,
      safely(() => readMap(position.file)),
    );
  const onDisk = mapsOnDisk.get(position.file);
  return onDisk ? lookUp(onDisk.map, position, onDisk.folder) : position;
}

/** Each runner keeps its source maps in a place of its own, but all of them use these to format stacks. */
function askFormatter(format: StackFormatter, frame: NodeJS.CallSite, file: string): Position | undefined {
  const text = String(format(new Error(), [frame]));
  const match = /\n\s*at (?:async )?(?:.*? \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))$/.exec(text);
  const [name, line, column] = match?.slice(1).filter(Boolean) ?? [];
  if (name === undefined) return undefined;
  return { file: toPath(name, path.dirname(file)), line: Number(line), column: Number(column) };
}

function askNode(position: Position): Position | undefined {
  const map = findSourceMap(position.file);
  return map && lookUp(map, position, path.dirname(position.file));
}

function lookUp(map: SourceMap, { line, column }: Position, folder: string): Position | undefined {
  const entry = map.findEntry(line - 1, column - 1);
  if (!('originalSource' in entry) || !entry.originalSource || entry.generatedLine !== line - 1)
    return undefined;
  const file = toPath(entry.originalSource, folder);
  return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
}

/** The map of compiled output, which Node itself reads only under --enable-source-maps. */
function readMap(file: string): { map: SourceMap; folder: string } | undefined {
  if (!/\.[cm]?js$/.test(file)) return undefined;
  const reference = [...readFileSync(file, 'utf8').matchAll(/^\/\/# sourceMappingURL=(.+)$/gm)]
    .at(-1)?.[1]
    ?.trim();
  if (reference === undefined) return undefined;
  const isInline = reference.startsWith('data:');
  const mapFile = isInline ? file : fileURLToPath(new URL(reference, pathToFileURL(file)));
  const bytes = isInline ? Buffer.from(reference.replace(/^[^,]*,/, ''), 'base64') : readFileSync(mapFile);
  const payload = JSON.parse(bytes.toString()) as SourceMapPayload;
  const root = payload.sourceRoot ? payload.sourceRoot.replace(/\/?$/, '/') : '';
  const sources = payload.sources.map((source) => root + source);
  return { map: new SourceMap({ ...payload, sources }), folder: path.dirname(mapFile) };
}

export function toPath(name: string, folder: string): string {
  if (name.startsWith('file:')) return fileURLToPath(name);
  const bundled = /webpack:[\\/]+(.*)/.exec(name)?.[1];
  if (bundled === undefined) return path.resolve(folder, name);
  // webpack names a source from its own folder, after a namespace that may be missing.
  const names = [bundled, bundled.replace(/^(?:@[^\\/]+[\\/])?[^\\/]+[\\/]/, '')];
  const candidates = [process.cwd(), log.root].flatMap((base) =>
    names.map((each) => path.resolve(base, each)),
  );
  return candidates.find((candidate) => existsSync(candidate)) ?? path.resolve(bundled);
}
