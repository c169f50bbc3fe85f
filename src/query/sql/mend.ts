// Rewrites the tokens of SQL that the parser lacks into SQL that it has.
import { refuseUnsupported } from './refusals.js';
import { errorAt, isMark, isWord, type Sql, type Token } from './tokens.js';

/** In the place of a grouping key, where HAVING has no GROUP BY. */
export const NO_KEY = '()';

const UNIT = /^(?:year|quarter|month|week|day|hour|minute|second|millisecond|microsecond)s?$/i;
const AFTER_TABLE = /^(?:where|group|having|order|limit|offset|join|inner|left|right|full|cross|on|using|union)$/i;

/** Gives the plain spelling of a phrase that starts at a token, and the number of tokens that it replaces. */
function plainPhrase(tokens: readonly Token[], at: number): [Token[], number] {
  const [before, token, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  const spelt = (kind: Token['kind'], text: string): Token => ({ ...token, kind, text });
  if (token.kind === 'word' && isMark(before, '.')) return [[spelt('name', token.text)], 1];
  if (token.kind === 'string' && isMark(before, '(') && isWord(tokens[at - 2], 'extract'))
    return [[spelt('name', token.text)], 1];
  if (isWord(token, 'double') && isWord(next, 'precision') && (isWord(before, 'as') || isMark(before, '::')))
    return [[{ ...token, end: next.end }], 2];
  if (isWord(token, 'materialized') && isWord(before, 'as') && isMark(next, '(')) return [[], 1];
  if (isWord(token, 'all') && isWord(before, 'limit')) return [[spelt('word', 'null')], 1];
  if (isWord(token, 'fetch') && (isWord(next, 'first') || isWord(next, 'next'))) {
    const count = /number|parameter/.test(tokens[at + 2]?.kind) ? tokens[at + 2] : undefined;
    const [unit, last] = tokens.slice(at + (count ? 3 : 2), at + 5);
    if ((isWord(unit, 'row') || isWord(unit, 'rows')) && isWord(last, 'only'))
      return [[spelt('word', 'limit'), count ?? spelt('number', '1')], count ? 5 : 4];
  }
  return [[token], 1];
}

function inPlainWords(tokens: readonly Token[]): Token[] {
  const plain: Token[] = [];
  for (let at = 0; at < tokens.length; ) {
    const [phrase, length] = plainPhrase(tokens, at);
    plain.push(...phrase);
    at += length;
  }
  return plain;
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

/** Gives each subquery in FROM a name, and each HAVING a GROUP BY. Any word after AS may name a selected column. */
function completeClauses(sql: Sql, tokens: readonly Token[]): Token[] {
  const completed: Token[] = [];
  const levels = [{ clause: '', isTable: false, counts: new Set<string>() }];
  for (const [at, token] of tokens.entries()) {
    const level = levels[levels.length - 1];
    const add = (kind: Token['kind'], text: string) => completed.push({ ...token, kind, text });
    if (token.kind === 'word' && level.clause === 'select' && isWord(completed.at(-1), 'as')) {
      add('name', token.text);
      continue;
    }
    if (isWord(token, 'having') && level.clause !== 'group') {
      add('word', 'group');
      add('word', 'by');
      add('name', NO_KEY);
    }
    completed.push(token);
    const word = token.kind === 'word' ? token.text.toLowerCase() : '';
    if (word === 'select' || (level.clause !== '' && /^(?:from|where|group|having|order)$/.test(word)))
      level.clause = word;
    if (word === 'select') level.counts.clear();
    // The parser would drop both.
    if (level.counts.has(word)) throw errorAt(sql, token, `a SELECT has one ${word.toUpperCase()}`);
    if (word === 'limit' || word === 'offset') level.counts.add(word);
    if (isMark(token, '(')) {
      const before = tokens[at - 1];
      const placed = isWord(before, 'from') || isWord(before, 'join') || isMark(before, ',');
      const isQuery = isWord(tokens[at + 1], 'select') || isWord(tokens[at + 1], 'with');
      levels.push({ clause: '', isTable: placed && level.clause === 'from' && isQuery, counts: new Set() });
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
  const plain = inPlainWords(tokens);
  if (sql.subject === 'condition') return foldIntervals(sql, plain);
  const completed = completeClauses(sql, foldIntervals(sql, plain));
  refuseUnsupported(sql, completed);
  return completed;
}
