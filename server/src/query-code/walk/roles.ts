import ts from 'typescript';
import type { ClassFacts } from '../../facts/facts';
import { FIELD_RESOLVER, graphqlTypeOf } from '../project/graphql-types';
import { THIS } from '../summary/control';
import type { ResolvedField } from '../summary/summary';
import type { Closure } from './values';
import type { Walk } from './walk';

// What a framework calls a method for, as its decorators and its class show.

/** Those of nest-commander, nestjs-command, nestjs-console, oclif and clipanion. */
const COMMAND = /^(?:Command|SubCommand|RootCommand|DefaultCommand|Console|CommandRunner)$/;
/** Nest's hooks. */
const START_UP = /^on(?:ModuleInit|ApplicationBootstrap)$/;
const MEMOISER = /^(?:Cache(?:able|d|Result)?|Memo(?:i[sz]ed?\w*)?)$/i;

export function roleOf(
  member: ts.ClassElement,
  facts: ClassFacts,
  walk: Walk,
): Pick<Closure, 'isCommand' | 'isMemoised' | 'resolves'> {
  const marks = [facts.base, ...facts.decorators].map((code) => (code?.kind === 'call' ? code.callee : code));
  const isCommand =
    marks.some((code) => code?.kind === 'name' && COMMAND.test(code.name)) ||
    decoratorOf(member, COMMAND) !== undefined ||
    (member.name !== undefined && ts.isIdentifier(member.name) && START_UP.test(member.name.text));
  const isMemoised = decoratorOf(member, MEMOISER) !== undefined;
  return { isCommand, isMemoised, resolves: resolvedBy(member, facts, walk) };
}

function resolvedBy(member: ts.ClassElement, facts: ClassFacts, walk: Walk): ResolvedField | undefined {
  if (!ts.isMethodDeclaration(member) && !ts.isGetAccessor(member)) return undefined;
  const resolver = decoratorOf(member, FIELD_RESOLVER);
  const decorator = resolver ?? decoratorOf(member, /^Field$/);
  const type = decorator && graphqlTypeOf(facts);
  if (!decorator || type === undefined || !('text' in member.name)) return undefined;
  const parent = member.parameters.findIndex((each) => decoratorOf(each, /^(?:Parent|Root)$/));
  if (resolver && parent < 0) return undefined;
  const [first] = decorator.arguments;
  const field = first && ts.isStringLiteralLike(first) ? first.text : member.name.text;
  return { type, field, span: walk.token(member.name), parent: parent < 0 ? THIS : parent };
}

function decoratorOf(node: ts.Node, name: RegExp): ts.CallExpression | undefined {
  return (ts.canHaveDecorators(node) ? ts.getDecorators(node) : undefined)
    ?.map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .find(({ expression }) => ts.isIdentifier(expression) && name.test(expression.text));
}
