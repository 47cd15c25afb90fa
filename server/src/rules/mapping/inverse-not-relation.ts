import { isRelation } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { lacksPath } from '../support/fields';
import { nameOf } from '../support/names';
import { effectOfWrongInverse, loadsAnyway, mendInverse } from '../support/sides';

export const inverseNotRelation: MappingRule = {
  id: 'inverse-not-relation',
  summary: 'The inverse side names a column or an unmapped property',
  severity: 'error',
  *checkSide(side, graph) {
    const { entity, relation, target, named } = side;
    const { inverse } = relation;
    if (!inverse || (named && isRelation(named))) return;
    const unmapped = lacksPath(graph, target, inverse.value)
      ? target.unmapped.find(({ value }) => value === inverse.value)
      : undefined;
    const declared = named ?? unmapped;
    if (!declared) return;
    const subject = nameOf(entity, relation);
    const what = !named ? 'is not mapped' : named.kind === 'embed' ? 'is an embedded object' : 'is a column';
    const { advice, fixes } = mendInverse(graph, { ...side, named: named ?? relation });
    yield {
      span: inverse.span,
      subject,
      severity: loadsAnyway(side) ? 'warning' : 'error',
      message: `${subject} names ${target.name}.${inverse.value} as its inverse, but that ${what} and not a relation, so ${effectOfWrongInverse(side, 'loading it will throw')}. ${advice}`,
      related: [{ span: declared.span, message: `${target.name}.${inverse.value} is declared here` }],
      fixes,
    };
  },
};
