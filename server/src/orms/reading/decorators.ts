import type { Config } from '../../config/config';
import type { Evaluator } from '../../facts/evaluator';
import { findValue, type Expression } from '../../facts/facts';
import {
  asString,
  confine,
  constant,
  unknown,
  type CallValue,
  type Frame,
  type Value,
} from '../../facts/values';
import type { Span } from '../../findings/finding';
import type { Written } from '../../model/member';
import { ormOfModule } from '../registry';

/** One of an ORM's decorators, as it reaches a class or property. */
export interface Applied {
  orm: string;
  name: string;
  args: Value[];
  /** The name that the user wrote, which may be a wrapper's. */
  span: Span;
  wrapped: boolean;
  /** Applied under a condition that cannot be decided. */
  uncertain: boolean;
}

export interface Decoration {
  applied: Applied[];
  /** Decorators that may map something unseen. `inSight` ones are the project's, and call no ORM themselves. */
  unknown: (Written<string> & { inSight: boolean })[];
  /** An `indexBy` key in the options of a project's own decorator. */
  indexBy?: Written<string>;
}

// Packages whose decorators are known to leave the mapping alone.
const UNRELATED =
  /^(?:class-(?:validator|transformer|sanitizer)|type-graphql|@nestjs\/(?:graphql|swagger|common)|@automapper\/\w+|@(?:ptc-org\/nestjs-query|nestjs-query\/query)-\w+|@tsed\/schema|class-validator-jsonschema|nestjs-i18n|mikro-orm-soft-delete|mobx|inversify|tsyringe|typedi)(?:\/|$)/;
const DECORATED = '(decorated)';

/** Applies decorators to a stand-in and watches which of the ORM's they come down to. */
export function readDecorators(
  decorators: Expression[],
  propertyName: string | undefined,
  { evaluator, config, frame }: { evaluator: Evaluator; config: Config; frame?: Frame },
): Decoration {
  const decoration: Decoration = { applied: [], unknown: [] };
  for (const code of decorators) {
    const callee = code.kind === 'call' ? code.callee : code;
    const { span } = callee;
    const name = 'name' in callee ? callee.name : '';
    const configured = configuredAs(callee, config);
    const written = code.kind === 'call' ? code.args : [];
    const indexBy = written
      .flatMap((each) => (each.kind === 'object' ? each.entries : []))
      .find(({ key }) => key?.value === 'indexBy');
    if (indexBy) decoration.indexBy = asString(evaluator.evaluate(indexBy.value, frame));
    if (configured === 'none') continue;
    const add = (orm: string, name: string, args: Value[], wrapped: boolean, uncertain: boolean): void => {
      const confined = args.map((argument) => confine(argument, code.span, span));
      decoration.applied.push({ orm, name, args: confined, span, wrapped, uncertain });
    };
    if (configured) {
      const [orm = '', decorator = ''] = configured.split('.');
      add(
        orm,
        decorator,
        written.map((argument) => evaluator.evaluate(argument, frame)),
        true,
        false,
      );
      continue;
    }
    const source = evaluator.evaluate(callee, frame);
    // Its arguments would lead to files that nothing else needs.
    if (isUnrelated(source) && !composes(source)) continue;
    const decorator = evaluator.evaluate(code, frame);
    const wrapped = source.kind !== 'external' || isComposition(decorator);
    const seen = observe(decorator, propertyName, evaluator, span, (orm, name, args, uncertain) =>
      add(orm, name, args, wrapped, uncertain),
    );
    if (seen.lost || !seen.understood || seen.escaped)
      decoration.unknown.push({ value: name, span, inSight: !seen.lost });
  }
  return { ...decoration, applied: settleDoubts(decoration.applied) };
}

interface Seen {
  /** It reached an ORM, or something known to be unrelated. */
  understood: boolean;
  /** The project's code keeps the class for later. */
  escaped: boolean;
  /** The class was handed to code that is out of sight. */
  lost: boolean;
}

function observe(
  decorator: Value,
  propertyName: string | undefined,
  evaluator: Evaluator,
  span: Span,
  onApplied: (orm: string, name: string, args: Value[], uncertain: boolean) => void,
): Seen {
  const seen: Seen = { understood: false, escaped: false, lost: false };
  const observer = ({ callee, args }: CallValue, uncertain: boolean): Value | undefined => {
    const source = callee.kind === 'call' ? callee.callee : callee;
    const module = source.kind === 'external' ? source.module : undefined;
    if (!args.some((argument) => argument.kind === 'external' && argument.module === DECORATED)) {
      seen.understood ||= isUnrelated(source);
      return undefined;
    }
    const orm = ormOfModule(module ?? '');
    const ownArgs = callee.kind === 'call' ? callee.args : [];
    if (isComposition(callee)) {
      for (const part of ownArgs) evaluator.call(part, args, span);
    } else if (orm && source.kind === 'external') {
      // Sequelize's helpers take the class first, as in `addAttributeOptions(target, name, options)`.
      onApplied(
        orm.name,
        source.path.at(-1) ?? '',
        callee.kind === 'call' ? ownArgs : args.slice(2),
        uncertain,
      );
    } else if (!isUnrelated(source)) {
      seen[source.kind === 'member' || module === '' ? 'escaped' : 'lost'] = true;
    }
    seen.understood = true;
    return unknown(span);
  };
  const target: Value = { kind: 'external', span, module: DECORATED, path: [] };
  const outer = evaluator.observer;
  evaluator.observer = observer;
  try {
    evaluator.call(
      decorator,
      propertyName === undefined ? [target] : [target, constant(propertyName, span)],
      span,
    );
  } finally {
    evaluator.observer = outer;
  }
  return seen;
}

/** Nest's `applyDecorators(…)`. */
function isComposition(value: Value): boolean {
  return value.kind === 'call' && composes(value.callee);
}

function composes(callee: Value): boolean {
  return callee.kind === 'external' && callee.path.at(-1) === 'applyDecorators';
}

function isUnrelated(callee: Value): boolean {
  if (callee.kind !== 'external') return false;
  return callee.module === '' ? callee.path[0] === 'Reflect' : UNRELATED.test(callee.module);
}

function configuredAs(callee: Expression, { decorators }: Config): string | undefined {
  const declaration = callee.kind === 'name' ? findValue(callee.name, callee.scope) : undefined;
  const names = ['name' in callee ? callee.name : '', declaration?.kind === 'import' ? declaration.name : ''];
  const name = names.find((each) => Object.hasOwn(decorators, each));
  return name === undefined ? undefined : decorators[name];
}

/** A wrapper that serves several ORMs is undecided only about which one runs. */
function settleDoubts(applied: Applied[]): Applied[] {
  return applied.map((each) => {
    if (!each.uncertain) return each;
    const siblings = applied.filter((other) => other !== each && other.span === each.span);
    const choosesOrm = siblings.length > 0 && siblings.every(({ orm }) => orm !== each.orm);
    return choosesOrm ? { ...each, uncertain: false } : each;
  });
}
