import type { Span } from '../findings/finding';
import type { EntityId } from '../model/member';

/** One name of a property path in query code: `lines` or `product` in `populate: ['lines.product']`. */
export interface PathMention {
  /** Empty where a name is yet to be typed: in `''`, after a dot, or between the braces of `relations: {}`. */
  name: string;
  /** Without quotes. For an empty name, the stretch in which one may be typed. */
  span: Span;
  /** The entity in which the name is looked up. */
  entity: EntityId;
  /** The embeds before the name, such as `address.`; the member's path is `prefix + name`. */
  prefix: string;
  accepts: 'relation' | 'member';
}
