import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { COMPILER_OPTIONS } from '../support/project';
import { nodeFor } from '../support/stacks';

/** Compiles everything in a folder as one program, in place, and gives the compiler's complaints. */
export function compile(root) {
  const compilerOptions = {
    ...COMPILER_OPTIONS,
    module: 'nodenext',
    isolatedModules: true,
    noUnusedLocals: true,
    skipLibCheck: true,
    types: ['node'],
  };
  const { fileNames, options } = ts.parseJsonConfigFileContent({ compilerOptions }, ts.sys, root);
  const program = ts.createProgram(fileNames, options);
  const problems = ts.getPreEmitDiagnostics(program).map(({ file, messageText }) => {
    return `${path.relative(root, file?.fileName ?? root)}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  });
  program.emit();
  return problems;
}

/** Runs one of the scripts beside this file where the stack's packages resolve, and parses what it prints. */
export function runIn(stack, scratch, script, args) {
  scratch.write(script, readFileSync(new URL(script, import.meta.url), 'utf8'));
  return JSON.parse(execFileSync(nodeFor(stack), [script, ...args], { cwd: scratch.root, encoding: 'utf8' }));
}
