export function plural(count: number, one: string, many = `${one}s`): string {
  // Not `toLocaleString`, whose first call takes 20 ms.
  return `${String(count).replace(/\B(?=(?:\d{3})+$)/g, ',')} ${count === 1 ? one : many}`;
}
