import path from 'node:path';
import ts from 'typescript';
import type { Workspace } from '../../engine/workspace';
import type { Span } from '../../findings/finding';
import type { TextEdit } from '../../findings/fix';
import { foldersUpFrom, joinPath } from '../../source/paths';

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  lib: ['lib.esnext.d.ts'],
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  experimentalDecorators: true,
  types: [],
};

/**
 * What TypeScript's own rename would change, for an editor that takes a rename from one server only.
 * It needs a type checker, which is built for the files that hold the name and then dropped.
 */
export function renameOrdinaryUses(
  workspace: Workspace,
  declaration: Span,
  name: string,
  newName: string,
): TextEdit[] {
  const files = workspace.files().filter((file) => workspace.text(file)?.text.includes(name));
  const service = ts.createLanguageService(
    hostFor(workspace, [...new Set([declaration.file, ...files])], declaration.file),
  );
  try {
    const preferences = { providePrefixAndSuffixTextForRename: true };
    const found =
      service.findRenameLocations(declaration.file, declaration.start, false, false, preferences) ?? [];
    return found
      .filter(({ fileName }) => !isInstalled(fileName))
      .map(({ fileName, textSpan: { start, length }, prefixText = '', suffixText = '' }) => ({
        file: fileName,
        start,
        end: start + length,
        text: prefixText + newName + suffixText,
      }));
  } finally {
    service.dispose();
  }
}

function hostFor(workspace: Workspace, roots: string[], near: string): ts.LanguageServiceHost {
  const { modules } = workspace.program().layout;
  const readFile = (file: string): string | undefined =>
    isInstalled(file) ? ts.sys.readFile(file) : workspace.text(file)?.text;
  const packages = ts.createModuleResolutionCache(workspace.root, (file) => file, OPTIONS);
  return {
    getCompilationSettings: () => OPTIONS,
    getCurrentDirectory: () => workspace.root,
    getDefaultLibFileName: () => standardLibraryFor(near),
    getScriptFileNames: () => roots,
    getScriptVersion: () => '',
    getScriptSnapshot(file) {
      const text = readFile(file);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
    readFile,
    fileExists: (file) => ts.sys.fileExists(file),
    useCaseSensitiveFileNames: () => true,
    resolveModuleNameLiterals: (literals, from) =>
      literals.map(({ text }) => {
        const own = isInstalled(from) ? undefined : modules.resolve(text, from);
        return own
          ? { resolvedModule: { resolvedFileName: own, extension: /(?:\.d)?\.\w+$/.exec(own)?.[0] ?? '.ts' } }
          : ts.resolveModuleName(text, from, OPTIONS, ts.sys, packages);
      }),
  };
}

/** The declarations of Array, Promise and the rest come from the TypeScript that the project has installed. */
function standardLibraryFor(file: string): string {
  const candidates = [...foldersUpFrom(path.dirname(file))].map((folder) =>
    joinPath(folder, 'node_modules/typescript/lib/lib.esnext.d.ts'),
  );
  return candidates.find((candidate) => ts.sys.fileExists(candidate)) ?? 'lib.esnext.d.ts';
}

function isInstalled(file: string): boolean {
  return file.includes('/node_modules/');
}
