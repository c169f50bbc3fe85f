// A plain model of the splitter, which also says what ill-formed quoting means. Text has a character for each byte.

const isLineEnd = (character) => character === '\n' || character === '\r';

/** The place after the closing quote, or after the opening one if that is a stray. */
function skipQuoted(text, opening, { delimiter, quote, escape: mark }) {
  let multiline = false;
  for (let at = opening + 1; at < text.length; at++) {
    if (text[at] === mark && (mark !== quote || text[at + 1] === quote)) at++;
    else if (text[at] === quote) {
      let next = at + 1;
      while (text[next] === ' ' && delimiter !== ' ') next++;
      const endsField = next === text.length || text[next] === delimiter || isLineEnd(text[next]);
      return multiline && !endsField ? opening + 1 : at + 1;
    } else multiline ||= isLineEnd(text[at]);
  }
  return opening + 1;
}

/** The length of the line at `start`, if it is blank or the header again. */
function nonRowLength(text, start, { delimiter, header }) {
  if (delimiter === '') return undefined;
  const repeat = header && [header, `\xef\xbb\xbf${header}`].find((line) => text.startsWith(line, start));
  let at = start + (repeat?.length ?? 0);
  while ([' ', '\t'].includes(text[at]) && text[at] !== delimiter) at++;
  return at === text.length || isLineEnd(text[at]) ? at - start : undefined;
}

/** Each record's fields, quotes included. */
export function splitFields(text, dialect) {
  const records = [];
  for (let at = 0; at < text.length; at += text.startsWith('\r\n', at) ? 2 : 1) {
    const nonRow = nonRowLength(text, at, dialect);
    if (nonRow !== undefined) {
      at += nonRow;
      continue;
    }
    const fields = [];
    for (; ; at++) {
      const start = at;
      while (dialect.spaced && dialect.delimiter !== ' ' && text[at] === ' ') at++;
      if (text[at] === dialect.quote) at = skipQuoted(text, at, dialect);
      while (at < text.length && text[at] !== dialect.delimiter && !isLineEnd(text[at])) at++;
      fields.push(text.slice(start, at));
      if (text[at] !== dialect.delimiter) break;
    }
    const isEmpty = (field) => (dialect.spaced ? /^ *$/ : /^$/).test(field);
    while (fields.length > (dialect.width ?? Infinity) && isEmpty(fields.at(-1))) fields.pop();
    records.push(fields);
  }
  return records;
}

/** A field as text: null if it is missing, or is the dialect's bare null. Ill-formed quotes are part of the text. */
export function fieldText(field, { quote, escape: mark, spaced, markedNulls }) {
  const bare = spaced ? field?.replace(/^ {0,255}/, '').replace(/ {0,255}$/, '') : field;
  if (bare === undefined || bare === (markedNulls ? '\\N' : '')) return null;
  const quoted = bare.length >= 2 && bare[0] === quote && bare.at(-1) === quote;
  const inner = quoted ? bare.slice(1, -1) : bare;
  if (mark === quote) return (quoted ? unescaped(inner, quote, mark, [quote]) : bare) ?? bare;
  return (
    unescaped(inner, quote, mark, [quote, mark]) ?? (quoted ? unescaped(inner, quote, mark, [quote]) : bare) ?? bare
  );
}

/** The text that gives `written` when `mark` is put before each of `specials`, if there is one. */
function unescaped(written, quote, mark, specials) {
  let text = '';
  for (let at = 0; at < written.length; at++) {
    if (written[at] === mark && specials.includes(written[at + 1])) at++;
    else if (written[at] === quote || specials.includes(written[at])) return undefined;
    text += written[at];
  }
  return text;
}
