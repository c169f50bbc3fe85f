// Refuses by name the SQL that the parser lacks, or would misread.
import { errorAt, isMark, type Sql, type Token } from './tokens.js';

const STATEMENTS =
  /^(?:insert|update|delete|create|drop|alter|truncate|copy|attach|pragma|set|explain|describe|show|merge|values)$/i;
const MOST_WORDS = 8;
/** Each matches the start of some tokens, since one word alone may be a name. Its group is named in the message. */
const REFUSED: [RegExp, string][] = [
  [/^(natural|semi|anti|asof|positional) (?:join|left|inner|right|full) /, '$1 JOIN'],
  [/^(intersect|except|qualify|tablesample|lateral) /, '$1'],
  [/^\) (union) /, '$1'],
  [/^by all /, 'BY ALL'],
  [/^with recursive /, 'WITH RECURSIVE'],
  [/^with \S+ \(/, 'a list of columns in WITH'],
  [/^grouping sets /, 'GROUPING SETS'],
  [/^(?:select|distinct|,|\.) \* (exclude|replace|rename) /, '* $1'],
  [/^(try_cast) \(/, '$1'],
  [/^\) over |^window \w+ as /, 'a window function'],
  [/^[=<>!]+ (any|all|some) \(/, 'a comparison with $1'],
  [/^trim \( (both|leading|trailing) /, 'TRIM($1 …), unlike trim, ltrim and rtrim,'],
  [/^join \( (?!select )\S+ (?:\S+ ){0,3}join /, 'a join in parentheses after JOIN'],
  [/^using sample /, 'USING SAMPLE'],
  [/^fetch (?:first|next) /, 'FETCH, but for FETCH FIRST n ROWS ONLY,'],
];

export function refuseUnsupported(sql: Sql, tokens: readonly Token[]): void {
  const [first] = tokens;
  if (first?.kind === 'word' && STATEMENTS.test(first.text))
    throw errorAt(sql, first, `${first.text.toUpperCase()} is not supported; a query is a SELECT, and changes no file`);
  const shown = tokens.map(({ kind, text }) => (kind === 'word' || kind === 'mark' ? text.toLowerCase() : "''"));
  for (const [at, { start }] of tokens.entries()) {
    const words = `${shown.slice(at, at + MOST_WORDS).join(' ')} `;
    for (const [pattern, name] of REFUSED) {
      const [phrase, word = ''] = pattern.exec(words) ?? [];
      if (phrase === undefined) continue;
      const { end } = tokens[at + phrase.trim().split(' ').length - 1];
      throw errorAt(sql, { start, end }, `${name.replace('$1', word.toUpperCase())} is not supported`);
    }
  }
  if (isMark(first, '(')) throw errorAt(sql, first, 'a whole query in parentheses is not supported');
}
