// csv-parse knows escapes only inside quotes, so it is given text where control characters stand in for what is escaped.
import type { Dialect } from './dialect.js';

const LETTERS: Record<string, string> = { 0: '\0', b: '\b', t: '\t', n: '\n', v: '\v', f: '\f', r: '\r', N: '\\N' };

export const ESCAPE = /\\\r\n|\r\\\n|\\./gs;

function translate(text: string, from: string, to: string): string {
  return [...text].map((character) => to[from.indexOf(character)] ?? character).join('');
}

/** `mask` keeps each byte's offset, and `unmask` gives a masked cell's value. */
export function escapeMask({ delimiter, quote }: Dialect): Record<'mask' | 'unmask', (text: string) => string> {
  const [special, standIns] = [`\r\n${delimiter}${quote}`, '\x01\x02\x03\x04'];
  return {
    mask: (text) => text.replace(ESCAPE, (found) => translate(found, special, standIns)),
    unmask: (cell) => translate(cell, standIns, special).replace(/\\(.)/gs, (_, mark) => LETTERS[mark] ?? mark),
  };
}
