import ts from 'typescript';
import type { Entity } from '../../model/entity';
import { findMember } from '../../model/navigate';
import { unclear } from '../../orms/spelling';
import { ormOf, spellingOf } from '../spellings';
import type { Draft } from '../text/draft';
import { insertCalls } from '../text/lists';
import { chainOf, type MethodCall } from '../text/nodes';
import { quoted } from '../text/style';
import type { Hops } from './hops';

const nameOf = ({ expression }: MethodCall): string => expression.name.text;

/** Joins what is missing of a path, just before the query runs. All of the builder must be in this one chain. */
export function joinInBuilder(draft: Draft, run: MethodCall, entity: Entity, hops: Hops): void {
  const { methods, builderMethods } = ormOf(entity.setting).queries;
  const { method, spoils } = spellingOf(entity.setting).loading.join ?? unclear('no query builder');
  const chain = chainOf(run).slice(0, -1);
  const start = chain.findIndex((call) => methods.get(nameOf(call))?.does === 'builder');
  const root = textOf(chain[start]?.arguments.at(-1)) ?? unclear('the alias is not written here');
  const calls = chain.slice(start + 1);
  const roleOf = (call: MethodCall): string | undefined => builderMethods.get(nameOf(call))?.does;
  if (calls.some((call) => !roleOf(call) || spoils.test(nameOf(call))))
    unclear('a join would change the result');
  if (!calls.every((call) => survivesJoin(call, roleOf(call), root, entity)))
    unclear('a column would be ambiguous');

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
function survivesJoin(call: MethodCall, role: string | undefined, root: string, entity: Entity): boolean {
  const [first] = call.arguments;
  const sql =
    first && (ts.isStringLiteralLike(first) || ts.isTemplateExpression(first))
      ? first.getText().slice(1, -1)
      : undefined;
  if (sql === undefined || (role !== 'where' && role !== 'filter' && role !== 'sql')) return true;
  if (role === 'sql')
    return (
      /^\w+\.[\w.]+$/.test(sql) &&
      (!sql.startsWith(`${root}.`) || findMember(entity, sql.slice(root.length + 1)) !== undefined)
    );
  return sql.split(/\b(?:and|or)\b/i).every((part) => /[\w"]\.["\w]/.test(part));
}

function textOf(node: ts.Expression | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}
