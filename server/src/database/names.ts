export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteAll(names: string[]): string {
  return names.map(quote).join(', ');
}

export function qualified({ schema, name }: { schema?: string; name: string }): string {
  return schema === undefined ? quote(name) : `${quote(schema)}.${quote(name)}`;
}

/** The name that PostgreSQL keeps: as many whole characters as fit in `limit` bytes. */
export function clip(name: string, limit: number): string {
  return name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(limit)).read);
}
