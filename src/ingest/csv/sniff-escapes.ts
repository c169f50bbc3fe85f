// Databases write `a\,b` in place of quotes, and `\N` for null. Elsewhere a backslash is an ordinary character.
import type { Dialect, LayoutOverrides } from './dialect.js';
import { ESCAPE } from './mask-escapes.js';
import { countQuotedFields, literal, type Quoting, quotedContent } from './sniff-quoting.js';

type Escaping = Quoting & Pick<Dialect, 'bareEscapes' | 'markedNulls'>;

/** Puts a letter in the place of each quoted field. */
function maskQuoted(text: string, delimiter: string, { quote, escape: mark }: Quoting): string {
  if (quote === '') return text;
  const boundary = `[\r\n${literal(delimiter)}]`;
  const quoted = `${quote}(?<=(?:^|${boundary}) *${quote})${quotedContent(quote, mark)}${quote}(?= *(?:${boundary}|$))`;
  return text.replace(new RegExp(quoted, 'gs'), 'q');
}

/** How many records have another number of fields than most. `text` has no escapes outside quotes. */
function countUneven(text: string, delimiter: string, quoting: Quoting): number {
  const lines = maskQuoted(text, delimiter, quoting).match(/[^\r\n]+/g) ?? [];
  const counts = new Map<number, number>();
  for (const line of lines) {
    const { length } = line.split(delimiter);
    counts.set(length, (counts.get(length) ?? 0) + 1);
  }
  return lines.length - Math.max(0, ...counts.values());
}

/** Without these signs, a quote that starts a field is a part of its value. `masked` has lost any escapes. */
function usesQuotes(masked: string, delimiter: string, quoting: Quoting, hadEscapes: boolean): boolean {
  const { whole, broken } = countQuotedFields(masked, delimiter, quoting);
  if (whole === 0) return false;
  const regular = broken === 0 && (!hadEscapes || 2 * whole >= masked.split('\n').length - 1);
  return regular || countUneven(masked, delimiter, quoting) < countUneven(masked, delimiter, { ...quoting, quote: '' });
}

/** A writer that doubles its quotes escapes nothing else, though JSON or code in its fields may. */
function keepsBackslashesInQuotes(text: string, delimiter: string, quoting: Quoting): boolean {
  const { quote } = quoting;
  if (quote === '') return false;
  const doubled = { ...quoting, escape: quote };
  const inside = `[^\r\n\\\\${literal(delimiter)}]`;
  return (
    new RegExp(`${inside}${quote}${quote}${inside}`).test(text) &&
    countQuotedFields(text, delimiter, doubled).broken === 0 &&
    !maskQuoted(text, delimiter, doubled).includes('\\')
  );
}

/** Adds to `quoting` what the backslashes of `text` show. */
export function sniffEscapes(text: string, delimiter: string, quoting: Quoting, overrides: LayoutOverrides): Escaping {
  const { backslashes } = overrides;
  if (backslashes === 'plain' && delimiter === '') return { ...quoting, escape: quoting.quote };
  if (backslashes !== 'escapes' && (delimiter === '' || !text.includes('\\'))) return quoting;
  const boundary = `[\r\n${literal(delimiter)}]`;
  const padding = quoting.spaced ? ' *' : '';
  // Looking behind only from a mark keeps long runs of spaces cheap.
  const nullMark = new RegExp(`\\\\N(?<=(?:^|${boundary})${padding}..)(?=${padding}(?:${boundary}|$))`, 'g');
  const valued = text.replace(nullMark, 'n');
  const markedNulls = valued.length < text.length && maskQuoted(text, delimiter, quoting).search(nullMark) >= 0;
  const plain = { ...quoting, markedNulls };
  if (backslashes === 'plain') return { ...plain, escape: quoting.quote };

  const escaped = new Set(valued.match(/\\./gs)?.map((pair) => pair[1]));
  const masked = valued.replace(ESCAPE, 'e');
  const quoted =
    quoting.quote !== '' &&
    (overrides.quote !== undefined ||
      escaped.has(quoting.quote) ||
      usesQuotes(masked, delimiter, quoting, escaped.size > 0));
  const quote = quoted ? quoting.quote : '';
  const escaping = { ...plain, quote, escape: '\\', bareEscapes: true };
  if (backslashes === 'escapes') return escaping;

  // A writer that escapes doubles its own backslashes, so one that escapes nothing, or follows a drive, is a path's.
  const known = `\\\r\n0btnvfr"${quoting.quote}${delimiter}`;
  if ([...escaped].some((mark) => !known.includes(mark)) || /\b[A-Za-z]:\\(?!\\)/.test(valued)) return plain;
  // One that escapes a quote escapes them all, where JSON does so only inside its strings.
  if (escaped.has(quote) && maskQuoted(masked, delimiter, escaping).includes(quote)) return plain;
  if (escaped.size > 0 && keepsBackslashesInQuotes(valued, delimiter, quoting)) return plain;

  const asWritten = Math.min(...[quoting, { ...quoting, quote }].map((one) => countUneven(valued, delimiter, one)));
  const gain = asWritten - countUneven(masked, delimiter, escaping);
  if (gain !== 0) return gain > 0 ? escaping : plain;
  // Inside quotes, escapes leave the rows as even as they were, so it takes two of their signs.
  const signs = [markedNulls, quoting.escape === '\\', escaped.has('\n') || escaped.has('\\')];
  if (quoted) return signs.filter(Boolean).length >= 2 && (markedNulls || escaped.has('\n')) ? escaping : plain;
  // Tabs and \N are what databases write unless they are told otherwise.
  return markedNulls && (escaped.size > 0 || delimiter === '\t') ? escaping : plain;
}
