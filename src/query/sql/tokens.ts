// The parser's own lexer rounds numbers, takes `a-1` for two values, and knows neither exponents nor names outside
// ASCII. So SQL is split here, and the parser gets a plain stand-in for each token.
import { FrcError, type FrcErrorKind } from '../../errors.js';
import { printable } from '../../printable.js';

export interface Sql {
  text: string;
  /** What errors call it. */
  subject: 'condition' | 'query';
}

export interface Span {
  start: number;
  end: number;
}

export interface Token extends Span {
  kind: 'word' | 'name' | 'string' | 'number' | 'mark' | 'parameter';
  /** Without the quotes of a name or a string. */
  text: string;
  /** What ESCAPE gave a string. */
  escapeMark?: string;
  /** The strings or numbers of a list that this token stands for. */
  items?: Token[];
}

const PATTERNS = {
  blank: /\s+|--.*|\/\*[\s\S]*?\*\//,
  string: /'[^']*(?:''[^']*)*'/,
  name: /"[^"]*(?:""[^"]*)*"/,
  number: /(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:e[+-]?\d+)?(?![\p{L}\d_.])/u,
  word: /[\p{L}_][\p{L}\p{M}\p{N}_$]*/u,
  parameter: /\?|\$\w+/,
  mark: /<=|>=|<>|!=|==|::|\|\||&&|<<|>>|\/\/|\*\*|!?~~?\*?|\/(?!\*)|\.(?!\d)|[-+*%^=<>(),;|&[\]]/,
};
const KINDS = Object.keys(PATTERNS) as (keyof typeof PATTERNS)[];
const TOKEN = new RegExp(KINDS.map((kind) => `(${PATTERNS[kind].source})`).join('|'), 'iuy');
const MAX_EXCERPT = 48;

/** An error that quotes the place in the SQL. */
export function errorAt(source: Sql, { start, end }: Span, cause: string, kind: FrcErrorKind = 'usage'): FrcError {
  const sql = source.text;
  const text = sql.slice(start, end).replace(/\s+/g, ' ');
  const excerpt = printable(text.length > MAX_EXCERPT ? `${text.slice(0, MAX_EXCERPT)}…` : text);
  const place = start < sql.length ? `at character ${[...sql.slice(0, start)].length + 1} (${excerpt})` : 'at its end';
  return new FrcError(kind, `in the ${source.subject}, ${place}: ${cause}`);
}

function whyUnreadable(rest: string): string {
  if (/^['"]/.test(rest)) return 'the quote is not closed';
  if (rest.startsWith('/*')) return 'the comment is not closed';
  if (/^[\d.]/.test(rest)) return 'this is not a number; text goes in single quotes, and such a name in double quotes';
  return 'this character means nothing here; a name that has it goes in double quotes';
}

export function isWord(token: Token | undefined, word: string): boolean {
  return token?.kind === 'word' && token.text.toLowerCase() === word;
}

export function isMark(token: Token | undefined, mark: string): boolean {
  return token?.kind === 'mark' && token.text === mark;
}

/** The parser has no ESCAPE clause, so it becomes part of the pattern's token. */
function followsEscape(tokens: readonly Token[]): boolean {
  const [operator, pattern, word] = [-3, -2, -1].map((back) => tokens.at(back));
  return (
    (isWord(operator, 'like') || isWord(operator, 'ilike')) && pattern?.kind === 'string' && isWord(word, 'escape')
  );
}

/** The plain constants from `from` up to a closing parenthesis, if there is nothing else. */
function readList(tokens: readonly Token[], from: number): { items: Token[]; close: number } | undefined {
  const items: Token[] = [];
  for (let at = from; ; at += 2) {
    const sign = isMark(tokens[at], '-') ? tokens[at++].text : '';
    const item: Token | undefined = tokens[at];
    if (item?.kind !== 'number' && (item?.kind !== 'string' || sign)) return undefined;
    items.push({ ...item, text: sign + item.text });
    if (isMark(tokens[at + 1], ')')) return { items, close: at + 1 };
    if (!isMark(tokens[at + 1], ',')) return undefined;
  }
}

/** The parser takes quadratic time over a list, so it gets one token for the constants after IN. */
function foldLists(tokens: readonly Token[]): Token[] {
  const folded: Token[] = [];
  for (let at = 0; at < tokens.length; ) {
    const list = isWord(tokens[at - 2], 'in') && isMark(tokens[at - 1], '(') ? readList(tokens, at) : undefined;
    folded.push(list ? { ...list.items[0], end: tokens[list.close - 1].end, items: list.items } : tokens[at]);
    at = list ? list.close : at + 1;
  }
  return folded;
}

export function tokenize(source: Sql): Token[] {
  const sql = source.text;
  let unnumbered = 0;
  const tokens: Token[] = [];
  for (let start = 0; start < sql.length; start = TOKEN.lastIndex) {
    TOKEN.lastIndex = start;
    const match = TOKEN.exec(sql);
    if (match === null) throw errorAt(source, { start, end: sql.length }, whyUnreadable(sql.slice(start)));
    const kind = KINDS[match.findLastIndex((group) => group !== undefined) - 1];
    if (kind === 'blank') continue;
    const [written] = match;
    const quoted = kind === 'string' || kind === 'name';
    const text = quoted ? written.slice(1, -1).replaceAll(written[0].repeat(2), written[0]) : written;
    const end = TOKEN.lastIndex;
    if (kind === 'string' && followsEscape(tokens)) {
      const [pattern] = tokens.splice(-2);
      tokens.push({ ...pattern, end, escapeMark: text });
    } else if (kind === 'parameter') tokens.push({ kind, text: text.slice(1) || String(++unnumbered), start, end });
    else tokens.push({ kind, text, start, end });
  }
  return foldLists(tokens);
}

/** A name that the parser may not take stands in as its token's number. Other numbers are those of a type. */
export function standIn({ kind, text }: Token, number: number): string {
  if (kind === 'string') return "'s'";
  if (kind === 'parameter') return '$1';
  if (kind === 'number') return /^\d{1,9}$/.test(text) ? text : '999999999';
  if (kind === 'mark') return text === '==' ? '=' : text;
  // The parser reserves PRECISION, which SQL allows as a name.
  return kind === 'word' && /^(?!precision$)\w+$/i.test(text) ? text : `"#${number}"`;
}
