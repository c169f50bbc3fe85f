/** The items of a JSON array, or the values of an object in their order. */
export function splitJson(text: string): string[] {
  const items: string[] = [];
  if (text === 'null') return items;
  let [depth, start] = [0, 1];
  for (let at = 1; at < text.length - 1; at++) {
    const character = text[at];
    if (character === '"') for (at++; at < text.length && text[at] !== '"'; at++) at += Number(text[at] === '\\');
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
    else if (depth === 0 && (character === ',' || character === ':')) {
      if (character === ',') items.push(text.slice(start, at));
      start = at + 1;
    }
  }
  if (text.length > 2) items.push(text.slice(start, -1));
  return items;
}
