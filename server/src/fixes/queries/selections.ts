import type ts from 'typescript';
import type { Entity } from '../../model/entity';
import { primaryKeyOf } from '../../model/navigate';

/** A page of joined rows is picked by their key, so a selection of some columns must have that among them. */
export function namesKey(selections: ts.Node[], entity: Entity): boolean {
  const words = selections.flatMap((each) => each.getText().split(/[^\p{ID_Continue}$]+/u));
  return primaryKeyOf(entity).every(({ path }) => path.split('.').every((name) => words.includes(name)));
}
