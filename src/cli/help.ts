/** The closing part of a help page: command lines, each with what it does. */
export function examples(meanings: Record<string, string>): string {
  const width = Math.max(...Object.keys(meanings).map((line) => line.length));
  const lines = Object.entries(meanings).map(([line, meaning]) => `  ${line.padEnd(width)}  # ${meaning}`);
  return `\nExamples:\n${lines.join('\n')}`;
}

export const TABLE_HELP =
  'a .frpage file or its http(s) address, or a dataset: a folder, a glob or several files; - is standard input';
export const TABLES_HELP = '.frpage files, their http(s) addresses, or datasets; - is standard input';
