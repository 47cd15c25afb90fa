import type { Evaluator } from '../../facts/evaluator';
import type { ClassFacts, Expression, FileFacts } from '../../facts/facts';
import type { Frame } from '../../facts/values';
import { isTestFile, relativePath } from '../../source/paths';

/** The name of the top-level function that declares a class. */
export function factoryOf({ declaration }: ClassFacts, { scope }: FileFacts): string | undefined {
  const encloses = ({ kind, span }: Expression): boolean =>
    kind === 'function' && span.start <= declaration.start && declaration.end <= span.end;
  return [...scope.values].find(
    ([, each]) => each.kind === 'variable' && each.value && encloses(each.value),
  )?.[0];
}

/** A factory's variables in its first top-level call, so that targets passed to it can be resolved. */
export function frameOfFirstCall(factory: string, file: string, evaluator: Evaluator): Frame | undefined {
  const { program } = evaluator;
  for (const caller of program.layout.sources) {
    if (
      !program.files.text(caller)?.text.includes(`${factory}(`) ||
      isTestFile(relativePath(program.layout.root, caller))
    )
      continue;
    for (const declaration of program.facts(caller)?.scope.values.values() ?? []) {
      const call = declaration.kind === 'variable' ? declaration.value : undefined;
      if (call?.kind !== 'call' || call.callee.kind !== 'name' || call.callee.name !== factory) continue;
      const made = evaluator.evaluate(call);
      if (made.kind === 'class' && made.facts.span.file === file) return made.frame;
    }
  }
  return undefined;
}
