import { orms } from '../orms/registry';

// Tells from text alone which files, and which functions in them, can hold query code.

const apis = orms.map(({ queries }) => queries);

/** Every method that means something to some ORM. */
export const API_METHODS: ReadonlySet<string> = new Set(
  apis.flatMap(({ methods, entityMethods, wrappers }) => [
    ...methods.keys(),
    ...entityMethods.keys(),
    ...(wrappers ? [...wrappers.loaders.keys(), wrappers.keyer] : []),
  ]),
);

/** These only prepare a query, or are so common that they tell nothing unless a repository is at hand. */
const WEAK =
  /^(?:create|build|update|delete|remove|restore|destroy|extend|min|max|sum|init|scope|fork|insert)$/;

/** A call of one of the methods, unless it is given a callback as an array's `find` is. */
function callOf(names: string[]): string {
  const any = names.map((name) => name.replace('$', '\\$')).join('|');
  return `\\.(?:${any})\\s*(?:<|\\((?!\\s*(?:\\([^()]*\\)|\\w+)\\s*=>))`;
}

const TELLING_CALL = new RegExp(callOf([...API_METHODS].filter((name) => !WEAK.test(name))));
const ANY_CALL = new RegExp(callOf([...API_METHODS]));
/** Reading a lazy relation looks like this. */
const AWAITED_PROPERTY = /\bawait [\w.?!]+\.\w+\s*[;),\n]/;
const LANDMARK = new RegExp(`${ANY_CALL.source}|${AWAITED_PROPERTY.source}`, 'g');
const ORM_AT_HAND = /typeorm['"/]|mikro-orm\/|sequelize|Repository\b|EntityManager\b/;
const NAMED = /\bimport\s[^'";]*|\bclass\s+\S+|\([\s'"]*[A-Z]\w*['"]?[,)]/g;

/** `true` where a file can hold query code; else the names of which one must be an entity's for that. */
export type Candidacy = true | string[];

export function candidacyOf(text: string): Candidacy | undefined {
  if (!ANY_CALL.test(text) && !AWAITED_PROPERTY.test(text)) return undefined;
  const isTelling = TELLING_CALL.test(text);
  if (isTelling && ORM_AT_HAND.test(text)) return true;
  if (
    !isTelling &&
    !AWAITED_PROPERTY.test(text) &&
    !/\bwhere\b|\.init\(/.test(text) &&
    !ORM_AT_HAND.test(text)
  )
    return undefined;
  return [...new Set(text.match(NAMED)?.flatMap((part) => part.match(/\p{Lu}[\p{ID_Continue}$]*/gu) ?? []))];
}

/** Where a file has something that may be a query, in ascending order. */
export function landmarksIn(text: string): number[] {
  return Array.from(text.matchAll(LANDMARK), ({ index }) => index);
}

const ONE_OFF =
  /(?:^|[/._-])(?:migrations?|seeds?|seeders?|seeding|backfill)(?:[/._-]|$)|\/\d{12,}[-_]|[a-z](?:Seed(?:er|s)?|Migration)\./;

/** Migrations and seeds run once, so their cost and their races do not matter. */
export function runsOnce(relativePath: string, text: string): boolean {
  return (
    ONE_OFF.test(relativePath) ||
    /\b(?:implements MigrationInterface|extends (?:Migration|Seeder))\b/.test(text)
  );
}
