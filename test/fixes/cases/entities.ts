/** Source for a Book, or for a Shelf and a Book, with the given members after their primary key. */
export function entitiesWith(id) {
  const entity = (name, body, decorators = '') => `
  @Entity()${decorators}
  export class ${name} {
    ${id}
    ${body}
  }`;
  return {
    one: (body) => entity('Book', body),
    pair: (shelf, book, onBook) => entity('Shelf', shelf) + entity('Book', book, onBook),
  };
}
