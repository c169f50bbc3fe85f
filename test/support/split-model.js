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

/** Each record's fields, quotes included. */
export function splitFields(text, dialect) {
  const records = [];
  for (let at = 0; at < text.length; at += text.startsWith('\r\n', at) ? 2 : 1) {
    if (isLineEnd(text[at]) && dialect.delimiter !== '') continue;
    const fields = [];
    for (; ; at++) {
      const start = at;
      while (dialect.spaced && dialect.delimiter !== ' ' && text[at] === ' ') at++;
      if (text[at] === dialect.quote) at = skipQuoted(text, at, dialect);
      while (at < text.length && text[at] !== dialect.delimiter && !isLineEnd(text[at])) at++;
      fields.push(text.slice(start, at));
      if (text[at] !== dialect.delimiter) break;
    }
    records.push(fields);
  }
  return records;
}

/** A field as text: null if it is missing, or empty without quotes. Ill-formed quotes are part of the text. */
export function fieldText(field, { quote, escape: mark, spaced }) {
  const bare = spaced ? field?.replace(/^ {0,16}/, '') : field;
  if (!bare) return null;
  if (bare.length < 2 || bare[0] !== quote || bare.at(-1) !== quote) return bare;
  let text = '';
  for (let at = 1; at < bare.length - 1; at++) {
    if (bare[at] === quote || bare[at] === mark) {
      if (bare[at++] !== mark || at === bare.length - 1 || ![quote, mark].includes(bare[at])) return bare;
    }
    text += bare[at];
  }
  return text;
}
