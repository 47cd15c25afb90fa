import ts from 'typescript';
import type { Entity } from '../../model/entity';
import { findMember } from '../../model/navigate';
import type { BuilderMethod } from '../../orms/query-api';
import { unclear } from '../../orms/spelling';
import { ormOf, spellingOf } from '../spellings';
import type { Draft } from '../text/draft';
import { insertCalls } from '../text/lists';
import { chainOf, descendantsOf, isMethodCall, type MethodCall } from '../text/nodes';
import { quoted } from '../text/style';
import type { Hops } from './hops';
import { namesKey } from './selections';

type Role = BuilderMethod['does'];

/** After any other call, the query is no longer a plain search for the entity that it began with. */
const SEARCHING: (Role | undefined)[] = [
  'join',
  'select',
  'where',
  'filter',
  'sql',
  'keep',
  'cache',
  'lock',
  'page',
  'clone',
];

const nameOf = ({ expression }: MethodCall): string => expression.name.text;

/** Joins what is missing of a path, just before the query runs. All of the builder must be in this one chain. */
export function joinInBuilder(draft: Draft, run: MethodCall, entity: Entity, hops: Hops): void {
  const { methods, builderMethods } = ormOf(entity.setting).queries;
  const { method, spoils } = spellingOf(entity.setting).loading.join ?? unclear('no query builder');
  const chain = chainOf(run).slice(0, -1);
  const start = chain.findIndex((call) => methods.get(nameOf(call))?.does === 'builder');
  const root = textOf(chain[start]?.arguments.slice(0, 2).at(-1)) ?? unclear('the alias is not written here');
  const calls = chain.slice(start + 1);
  const roleOf = (call: MethodCall): Role | undefined => builderMethods.get(nameOf(call))?.does;
  if (calls.some((call) => !SEARCHING.includes(roleOf(call)) || spoils.test(nameOf(call))))
    unclear('a join would change the result');
  // Conditions in brackets are calls within a condition.
  const inner = calls
    .filter((call) => roleOf(call) === 'where')
    .flatMap((call) => call.arguments.flatMap(descendantsOf).filter(isMethodCall))
    .filter((call) => roleOf(call) === 'where');
  if (![...calls, ...inner].every((call) => survivesJoin(call, roleOf(call), root, entity)))
    unclear('a column would be ambiguous');
  const selections = calls.filter((call) => roleOf(call) === 'select').flatMap((call) => call.arguments);
  const selectsAll = selections.some((each) => [root, '*', `${root}.*`].includes(textOf(each) ?? ''));
  const isPaged = calls.some((call) => roleOf(call) === 'page');
  if (isPaged && selections.length > 0 && !selectsAll && !namesKey(selections, entity))
    unclear('paging needs the key');

  const joins = calls.filter((call) => roleOf(call) === 'join');
  const loads = (call: MethodCall): boolean => {
    const join = builderMethods.get(nameOf(call));
    return join?.does === 'join' && join.loads;
  };
  const aliases = new Set([root, ...joins.map(({ arguments: [, alias] }) => textOf(alias))]);
  const added: string[] = [];
  let parent = root;
  for (const { relation } of hops) {
    const path = `${parent}.${relation.path}`;
    const present = joins.find((call) => loads(call) && textOf(call.arguments[0]) === path);
    const names = [relation.path, path].map((name) => name.replaceAll('.', '_'));
    parent =
      (present ? textOf(present.arguments[1]) : names.find((name) => !aliases.has(name))) ??
      unclear('no alias');
    aliases.add(parent);
    if (!present) added.push(`${method}(${quoted(path, draft.style)}, ${quoted(parent, draft.style)})`);
  }
  insertCalls(draft, chain.at(-1) ?? run, added);
}

/** SQL must say whose columns it means, and an order must be by a property, which paging a join selects. */
function survivesJoin(call: MethodCall, role: Role | undefined, root: string, entity: Entity): boolean {
  const [first] = call.arguments;
  const sql =
    first && (ts.isStringLiteralLike(first) || ts.isTemplateExpression(first))
      ? first.getText().slice(1, -1)
      : undefined;
  if (sql === undefined || (role !== 'where' && role !== 'filter' && role !== 'sql')) return true;
  if (role === 'sql')
    return (
      /^\p{ID_Continue}+\.[\p{ID_Continue}.]+$/u.test(sql) &&
      (!sql.startsWith(`${root}.`) || findMember(entity, sql.slice(root.length + 1)) !== undefined)
    );
  return sql.split(/\b(?:and|or)\b/i).every((part) => /[\p{ID_Continue}"]\.["\p{ID_Continue}]/u.test(part));
}

function textOf(node: ts.Expression | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}
