import type { Dialect } from './dialect.js';
import { share } from './sample-records.js';

export type Quoting = Pick<Dialect, 'quote' | 'escape' | 'spaced'>;

const ALIGNED_SHARE = 0.8;

/**
 * How fields are quoted, given the delimiter. RFC 4180 holds unless the text clearly says otherwise.
 * `head` is the first lines of `text`; escapes are rare, so all of the text is searched for them.
 */
export function sniffQuoting(head: string, text: string, delimiter: string, declared?: string): Quoting {
  const spaced = isSpaced(head, delimiter);
  const quote = declared ?? (usesSingleQuotes(head, delimiter, spaced) ? "'" : '"');
  const doubled = { quote, escape: quote, spaced };
  if (quote === '' || !text.includes(`\\${quote}`)) return doubled;
  const backslashed = { ...doubled, escape: '\\' };
  const broken = (quoting: Quoting) => countQuotedFields(text, delimiter, quoting).broken;
  // Python's csv module escapes a quote without putting its field in quotes.
  const boundary = `\r\n${literal(delimiter)}`;
  const inBareField = new RegExp(`[${boundary}][^${boundary}${quote}]*\\\\${quote}`).test(text);
  if (inBareField && broken(backslashed) === 0) return backslashed;
  return broken(backslashed) * 4 < broken(doubled) ? backslashed : doubled;
}

/** Spaces stand after nearly every delimiter or before it, or they line the delimiters up. */
function isSpaced(head: string, delimiter: string): boolean {
  if (delimiter === '' || delimiter === ' ') return false;
  if (!head.includes(`${delimiter} `) && !head.includes(` ${delimiter}`)) return false;
  const unquoted = head.replace(/"[^"]*"/g, 'q');
  const separator = literal(delimiter);
  const solid = `[^ \r\n${separator}]`;
  const count = (pattern: string) => unquoted.match(new RegExp(pattern, 'g'))?.length ?? 0;
  if (count(`${separator} +${solid}`) > 3 * count(separator + solid)) return true;
  if (count(`${solid} +${separator}`) > 3 * count(solid + separator)) return true;
  const widths = head
    .split(/[\r\n]+/)
    .filter((line) => line.includes(delimiter))
    .map((line) =>
      Buffer.from(line, 'latin1')
        .toString()
        .split(delimiter)
        .slice(0, -1)
        .map((cell) => cell.length)
        .join(),
    );
  const aligned = share(widths, (line) => line === widths[widths.length >> 1]) >= ALIGNED_SHARE;
  return aligned && widths.length >= 3 && count(`  ${separator}|${separator}  `) > 0;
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

/** Whether all fields of these `lines` are in quotes, and some hold numbers: such a writer has no other null than `""`. */
export function quotesEverything(lines: string, { delimiter, quote, escape: mark }: Dialect): boolean {
  if (delimiter === '' || quote === '' || !new RegExp(`${quote}-?[\\d.,]+${quote}`).test(lines)) return false;
  const outline = lines.replace(new RegExp(`${quote}${quotedContent(quote, mark)}${quote}`, 'gs'), 'q');
  const row = new RegExp(`^ *(q *(${literal(delimiter)} *q *)*)?$`);
  return outline.split(/[\r\n]+/).every((line) => row.test(line));
}

export function quotedContent(quote: string, mark: string): string {
  return mark === quote
    ? `[^${quote}]*(?:${quote}${quote}[^${quote}]*)*`
    : `[^${quote}\\\\]*(?:\\\\.[^${quote}\\\\]*)*`;
}

/** Counts the fields that open with a quote: `whole` if the closing quote ends the field, else `broken`. */
export function countQuotedFields(
  text: string,
  delimiter: string,
  quoting: Quoting,
): { whole: number; broken: number } {
  const { quote, spaced } = quoting;
  const boundary = `[\r\n${literal(delimiter)}]`;
  const content = quotedContent(quote, quoting.escape);
  const field = `(?:^|${boundary})${spaced ? ' *' : ''}${quote}${content}(${quote}(?= *(?:${boundary}|$)))?`;
  const counts = { whole: 0, broken: 0 };
  for (const [, closing] of text.matchAll(new RegExp(field, 'gs'))) counts[closing ? 'whole' : 'broken']++;
  return counts;
}

/** Spells a delimiter for use in a regular expression, inside brackets or out. */
export function literal(delimiter: string): string {
  return delimiter && `\\x${delimiter.charCodeAt(0).toString(16).padStart(2, '0')}`;
}
