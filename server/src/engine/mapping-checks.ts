import type { Finding } from '../findings/finding';
import { groupBy } from '../findings/group-by';
import type { Entity } from '../model/entity';
import type { EntityGraph } from '../model/graph';
import type { MappingRule, Problem } from '../rules/rule';
import { answersAlike, WatchedGraph, type Asked } from '../rules/support/graph-view';
import { concreteEntities } from '../rules/support/per-graph';
import { sidesIn } from '../rules/support/sides';
import { placeProblems, type Locate } from './findings';

interface Verdict {
  found: { rule: MappingRule; problem: Problem }[];
  asked: Asked[];
}

/** Runs the mapping rules. An entity is checked again only when it has changed, or one that its check looked at. */
export class MappingChecks {
  #verdicts = new Map<Entity, Verdict>();

  constructor(private readonly rules: readonly MappingRule[]) {}

  run(graph: EntityGraph, locate: Locate): Finding[] {
    const before = this.#verdicts;
    const found: Verdict['found'] = [];
    this.#verdicts = new Map();
    for (const entity of concreteEntities(graph)) {
      const known = before.get(entity);
      const verdict = known && answersAlike(graph, known.asked) ? known : this.#check(entity, graph);
      this.#verdicts.set(entity, verdict);
      for (const each of verdict.found) found.push(each);
    }
    const byRule = groupBy(found, ({ rule }) => rule);
    return this.rules.flatMap((rule) => {
      const ofEntities = byRule.get(rule)?.map(({ problem }) => problem) ?? [];
      return placeProblems(rule, [...ofEntities, ...(rule.checkGraph?.(graph) ?? [])], locate);
    });
  }

  #check(entity: Entity, graph: EntityGraph): Verdict {
    const view = new WatchedGraph(graph);
    const sides = sidesIn(view, entity);
    const found: Verdict['found'] = [];
    for (const rule of this.rules) {
      if (rule.checkEntity)
        for (const problem of rule.checkEntity(entity, view)) found.push({ rule, problem });
      if (rule.checkSide)
        for (const side of sides)
          for (const problem of rule.checkSide(side, view)) found.push({ rule, problem });
    }
    return { found, asked: view.asked };
  }
}
