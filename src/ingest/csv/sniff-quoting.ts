import type { Dialect } from './dialect.js';

type Quoting = Pick<Dialect, 'quote' | 'escape' | 'spaced'>;

/**
 * How fields are quoted, given the delimiter. RFC 4180 holds unless the text clearly says otherwise.
 * `head` is the first lines of `text`; escapes are rare, so all of the text is searched for them.
 */
export function sniffQuoting(head: string, text: string, delimiter: string): Quoting {
  const spaced = isSpaced(head, delimiter);
  const quote = usesSingleQuotes(head, delimiter, spaced) ? "'" : '"';
  const doubled = { quote, escape: quote, spaced };
  if (!text.includes(`\\${quote}`)) return doubled;
  const backslashed = { ...doubled, escape: '\\' };
  const broken = (quoting: Quoting) => countQuotedFields(text, delimiter, quoting).broken;
  return broken(backslashed) * 4 < broken(doubled) ? backslashed : doubled;
}

function isSpaced(head: string, delimiter: string): boolean {
  if (delimiter === '' || delimiter === ' ' || !head.includes(`${delimiter} `)) return false;
  const unquoted = head.replace(/"[^"]*"/g, 'q');
  const separator = literal(delimiter);
  const count = (gap: string) => unquoted.match(new RegExp(`${separator}${gap}[^ \r\n${separator}]`, 'g'))?.length ?? 0;
  return count(' +') > 3 * count('');
}

function usesSingleQuotes(head: string, delimiter: string, spaced: boolean): boolean {
  if (!head.includes("'")) return false;
  if (countQuotedFields(head, delimiter, { quote: '"', escape: '"', spaced }).whole > 0) return false;
  return ["'", '\\'].some((mark) => {
    const { whole, broken } = countQuotedFields(head, delimiter, { quote: "'", escape: mark, spaced });
    // Apostrophes that happen to pair up, as in 'Tis and boys', seldom do so on one line.
    return whole > 0 && broken === 0 && new RegExp(`(^|[ ${literal(delimiter)}])'.*'`, 'm').test(head);
  });
}

/** Counts the fields that open with a quote: `whole` if the closing quote ends the field, else `broken`. */
function countQuotedFields(text: string, delimiter: string, quoting: Quoting): { whole: number; broken: number } {
  const { quote, spaced } = quoting;
  const boundary = `[\r\n${literal(delimiter)}]`;
  const content =
    quoting.escape === quote
      ? `[^${quote}]*(?:${quote}${quote}[^${quote}]*)*`
      : `[^${quote}\\\\]*(?:\\\\.[^${quote}\\\\]*)*`;
  const field = `(?:^|${boundary})${spaced ? ' *' : ''}${quote}${content}(${quote}(?= *(?:${boundary}|$)))?`;
  const counts = { whole: 0, broken: 0 };
  for (const [, closing] of text.matchAll(new RegExp(field, 'gs'))) counts[closing ? 'whole' : 'broken']++;
  return counts;
}

/** Spells a delimiter for use in a regular expression, inside brackets or out. */
function literal(delimiter: string): string {
  return delimiter && `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
}
