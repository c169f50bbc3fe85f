// Rewrites the tokens of SQL that the parser lacks into SQL that it has, and refuses what it would misread.
import { errorAt, isMark, isWord, type Sql, type Token } from './tokens.js';

/** In the place of a grouping key, where HAVING has no GROUP BY. */
export const NO_KEY = '()';

const UNIT = /^(?:year|quarter|month|week|day|hour|minute|second|millisecond|microsecond)s?$/i;
const AFTER_TABLE = /^(?:where|group|having|order|limit|offset|join|inner|left|right|full|cross|on|using|union)$/i;
const STATEMENTS =
  /^(?:insert|update|delete|create|drop|alter|truncate|copy|attach|pragma|set|explain|describe|show|merge|values)$/i;
/** Two words in a row, each of which may be a name elsewhere. */
const REFUSED: [RegExp, string][] = [
  [/^(natural|semi|anti|asof|positional) (?:join|left|inner|right|full)$/, '$1 JOIN'],
  [/^\S+ (intersect|except|qualify|tablesample|lateral)$/, '$1'],
  [/^(group|order) by all$|^by (all)$/, 'BY ALL'],
  [/^with recursive$/, 'WITH RECURSIVE'],
  [/^grouping sets$/, 'GROUPING SETS'],
  [/^\* (exclude|replace)$/, '* $1'],
  [/^(try_cast) \($/, '$1'],
  [/^\) (over)$/, 'a window function'],
];

function checkWords(sql: Sql, tokens: readonly Token[]): void {
  const [first] = tokens;
  if (first?.kind === 'word' && STATEMENTS.test(first.text))
    throw errorAt(sql, first, `${first.text.toUpperCase()} is not supported; a query is a SELECT, and changes no file`);
  const shown = tokens.map(({ kind, text }) => (kind === 'word' || kind === 'mark' ? text.toLowerCase() : "''"));
  for (let at = 1; at < tokens.length; at++) {
    const pair = `${shown[at - 1]} ${shown[at]}`;
    const refused = REFUSED.find(([pattern]) => pattern.test(pair));
    if (refused === undefined || (shown[at] === 'replace' && shown[at - 2] !== 'select')) continue;
    const name = pair.replace(refused[0], (_, word) => refused[1].replace('$1', String(word).toUpperCase()));
    throw errorAt(sql, { start: tokens[at - 1].start, end: tokens[at].end }, `${name} is not supported`);
  }
}

/** `INTERVAL 3 DAY` becomes `INTERVAL '3 DAY'`. */
function foldIntervals(sql: Sql, tokens: readonly Token[]): Token[] {
  const folded: Token[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const [token, unit] = [tokens[at], tokens[at + 1]];
    const follows = isWord(tokens[at - 1], 'interval');
    if (follows && /string|number/.test(token.kind) && unit?.kind === 'word' && UNIT.test(unit.text)) {
      folded.push({ ...token, kind: 'string', text: `${token.text} ${unit.text}`, end: unit.end });
      at++;
    } else if (follows && (token.kind === 'parameter' || isMark(token, '(')))
      throw errorAt(sql, tokens[at - 1], 'an INTERVAL that is not a constant is not supported');
    else folded.push(token);
  }
  return folded;
}

/** Gives each subquery in FROM a name, and each HAVING a GROUP BY. */
function completeClauses(tokens: readonly Token[]): Token[] {
  const completed: Token[] = [];
  const levels = [{ clause: '', isTable: false }];
  for (const [at, token] of tokens.entries()) {
    const level = levels[levels.length - 1];
    const add = (kind: Token['kind'], text: string) => completed.push({ ...token, kind, text });
    if (isWord(token, 'having') && level.clause !== 'group') {
      add('word', 'group');
      add('word', 'by');
      add('name', NO_KEY);
    }
    completed.push(token);
    const word = token.kind === 'word' ? token.text.toLowerCase() : '';
    if (word === 'select' || (level.clause !== '' && /^(?:from|where|group|having|order)$/.test(word)))
      level.clause = word;
    if (isMark(token, '(')) {
      const before = tokens[at - 1];
      const placed = isWord(before, 'from') || isWord(before, 'join') || isMark(before, ',');
      levels.push({ clause: '', isTable: placed && level.clause === 'from' && isWord(tokens[at + 1], 'select') });
    } else if (isMark(token, ')') && levels.length > 1 && levels.pop()?.isTable) {
      const next: Token | undefined = tokens[at + 1];
      if (!next || next.kind === 'mark' || (next.kind === 'word' && AFTER_TABLE.test(next.text))) add('name', '');
    }
  }
  return completed;
}

export function mended(sql: Sql, tokens: Token[]): Token[] {
  if (sql.subject === 'query' && isMark(tokens.at(-1), ';')) tokens.pop();
  const semicolon = tokens.find((token) => isMark(token, ';'));
  if (semicolon) throw errorAt(sql, { ...semicolon, end: sql.text.length }, 'a second statement is not supported');
  if (sql.subject === 'condition') return foldIntervals(sql, tokens);
  checkWords(sql, tokens);
  return completeClauses(foldIntervals(sql, tokens));
}
