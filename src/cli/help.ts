/** The closing part of a help page: command lines, each with what it does. */
export function examples(meanings: Record<string, string>): string {
  const width = Math.max(...Object.keys(meanings).map((line) => line.length));
  const lines = Object.entries(meanings).map(([line, meaning]) => `  ${line.padEnd(width)}  # ${meaning}`);
  return `\nExamples:\n${lines.join('\n')}`;
}
