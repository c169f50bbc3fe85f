// C0 and C1 controls drive terminals; bidirectional marks and line separators rearrange what they show.
const HARMFUL = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const NAMED: Record<string, string> = { '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** Spells out control characters, so that text from a file is safe to show on one line of a terminal. */
export function printable(text: string): string {
  return text.replace(HARMFUL, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return NAMED[character] ?? (code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u${code.padStart(4, '0')}`);
  });
}

/** The same for text of many lines: line ends and tabs stay. */
export function printableLines(text: string): string {
  return text.replace(/\r(?!\n)|[^\t\n\r]+/g, printable);
}

/** One line of JSON in which every control character is escaped. */
export function printableJson(value: unknown): string {
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(HARMFUL, escaped);
}
