/** Takes `«…»` marks out of source text, and tells which stretches they enclosed. `¦` is a mark with no length. */
export function unmark(marked) {
  const ranges = [];
  let text = '';
  for (const part of marked.split(/([«»¦])/)) {
    if (part === '«' || part === '¦')
      ranges.push({ start: text.length, end: part === '¦' ? text.length : undefined });
    else if (part === '»') ranges.findLast(({ end }) => end === undefined).end = text.length;
    else text += part;
  }
  return { text, ranges };
}
