import type { Span } from '../../findings/finding';
import type { Index } from '../../model/entity';
import type { Member } from '../../model/member';

/** The index that a member's own options ask for. */
export function indexOn({ path, span }: Member, unique: boolean, written: Span = span): Index {
  return {
    span: written,
    unique,
    fields: [{ value: path, span }],
    fieldsBy: 'property',
    opaque: false,
    managed: true,
  };
}
