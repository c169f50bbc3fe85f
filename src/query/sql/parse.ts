import { type Expr, type PGNode, parse, type Statement } from 'pgsql-ast-parser';
import { FrcError, type FrcErrorKind } from '../../errors.js';
import { mended } from './mend.js';
import { errorAt, isMark, isWord, type Span, type Sql, standIn, type Token, tokenize } from './tokens.js';

/** The parser slows down on long input, and all that follows it recurses. */
const MAX_TOKENS = 5000;
const MAX_NESTING = 100;
/** SQL that the parser rejects, and that deserves to be refused by name. */
const UNPARSED: [RegExp, string][] = [
  [/^distinct$/i, 'IS DISTINCT FROM'],
  [/^similar$/i, 'SIMILAR TO'],
  [/^escape$/i, 'ESCAPE, except between two strings,'],
  [/^(?:glob|collate|symmetric|unknown|xor|regexp)$|^(?:\/\/|\*\*)$/i, '$&'],
];

function checkSize(sql: Sql, tokens: readonly Token[]): void {
  if (tokens.length === 0) throw new FrcError('usage', `the ${sql.subject} is empty`);
  if (tokens.length > MAX_TOKENS)
    throw new FrcError(
      'limit',
      `the ${sql.subject} has more than ${MAX_TOKENS} names, values and operators; a list of constants after IN counts as one`,
    );
  const open: Token[] = [];
  for (const token of tokens) {
    if (isMark(token, '(') && open.push(token) > MAX_NESTING)
      throw errorAt(sql, token, `parentheses nest more than ${MAX_NESTING} deep`, 'limit');
    if (isMark(token, ')') && open.pop() === undefined) throw errorAt(sql, token, 'this parenthesis was never opened');
  }
  if (open.length > 0) throw errorAt(sql, { ...open[0], end: sql.text.length }, 'this parenthesis is not closed');
}

/** A syntax tree, and the way from its nodes back to what the user wrote. */
export class Syntax {
  readonly root: Expr | Statement;
  private readonly sql: Sql;
  private readonly tokens: Token[];
  /** The number of the token whose stand-in starts or ends at an offset. */
  private readonly tokenNumbers = new Map<number, number>();

  constructor(sql: Sql) {
    this.sql = sql;
    this.tokens = mended(sql, tokenize(sql));
    checkSize(sql, this.tokens);
    let plain = '';
    this.tokens.forEach((token, number) => {
      this.tokenNumbers.set(plain.length, number);
      plain += `${standIn(token, number)} `;
      this.tokenNumbers.set(plain.length - 1, number);
    });
    try {
      const entry = sql.subject === 'condition' ? 'expr' : undefined;
      [this.root] = parse(plain, { entry, locationTracking: true }) as unknown as Expr[];
    } catch (error) {
      const offset = (error as { token?: { offset: number } }).token?.offset;
      const number = offset === undefined ? this.tokens.length : this.numberAt(offset);
      throw this.syntaxError(number);
    }
  }

  /** The token that a node starts with. */
  tokenOf(node: PGNode): Token {
    return this.tokens[this.bare(node)[0]];
  }

  lastTokenOf(node: PGNode): Token {
    return this.tokens[this.bare(node)[1]];
  }

  /** What a name in the tree stands in for. */
  nameOf(name: string): string {
    return name.startsWith('#') ? this.tokens[Number(name.slice(1))].text : name;
  }

  /** A name in the case that it was written in. The parser may not say where it is, but it follows `from`. */
  spellingOf({ name }: { name: string }, from: PGNode): string {
    const tokens = name.startsWith('#') ? [] : this.tokens.slice(this.extent(from)[1] + 1);
    return tokens.find((token) => isWord(token, name))?.text ?? this.nameOf(name);
  }

  /** A node as it was written. */
  textOf(node: PGNode): string {
    const [first, last] = this.extent(node);
    return this.sql.text.slice(this.tokens[first].start, this.tokens[last].end).replace(/\s+/g, ' ');
  }

  /** The names or numbers of the parameters. */
  get parameters(): string[] {
    return this.tokens.filter(({ kind }) => kind === 'parameter').map(({ text }) => text);
  }

  isParenthesized(node: PGNode): boolean {
    const [first, last] = this.extent(node);
    return isMark(this.tokens[first - 1], '(') && isMark(this.tokens[last + 1], ')');
  }

  errorIn(node: PGNode, cause: string, kind?: FrcErrorKind): FrcError {
    const [first, last] = this.extent(node);
    return errorAt(this.sql, { start: this.tokens[first].start, end: this.tokens[last].end }, cause, kind);
  }

  private numberAt(offset: number): number {
    return this.tokenNumbers.get(offset) ?? this.numberAt(offset - 1);
  }

  /** The parser counts `FILTER (WHERE` and its end as part of the condition between them. */
  private bare(node: PGNode): [number, number] {
    const { tokens } = this;
    let [first, last] = [this.numberAt(node._location?.start ?? 0), this.numberAt(node._location?.end ?? 0)];
    if (isWord(tokens[first], 'filter') && isWord(tokens[first + 2], 'where') && isMark(tokens[first + 1], '(')) {
      [first, last] = [first + 3, last - 1];
      while (isMark(tokens[first], '(') && isMark(tokens[last], ')')) [first, last] = [first + 1, last - 1];
    }
    return [first, last];
  }

  /** A node's first and last token. The parser leaves out the parentheses of its outermost operands. */
  private extent({ _location: place = { start: 0, end: 0 } }: PGNode): [number, number] {
    const [first, last] = [this.numberAt(place.start), this.numberAt(place.end)];
    let [depth, lowest] = [0, 0];
    for (const token of this.tokens.slice(first, last + 1)) {
      depth += Number(isMark(token, '(')) - Number(isMark(token, ')'));
      lowest = Math.min(lowest, depth);
    }
    return [first + lowest, last + depth - lowest];
  }

  private syntaxError(stop: number): FrcError {
    const { sql, tokens } = this;
    // The parser takes any word after a value for the start of AT TIME ZONE, and stops one token late.
    const late = stop >= 2 && endsValue(tokens[stop - 2]) && isPlainWord(tokens[stop - 1]);
    const number = late ? stop - 1 : stop;
    const token: Token | undefined = tokens[number];
    const place: Span = { start: token?.start ?? sql.text.length, end: sql.text.length };
    if (token === undefined) return errorAt(sql, place, 'something is missing');
    const known = token.kind === 'string' ? undefined : UNPARSED.find(([pattern]) => pattern.test(token.text));
    if (known) return errorAt(sql, place, `${token.text.toUpperCase().replace(...known)} is not supported`);
    const advice = isPlainWord(token) ? '; a name with spaces, or that is a word of SQL, goes in double quotes' : '';
    return errorAt(sql, place, `this is not expected here${advice}`);
  }
}

const SQL_WORDS =
  /^(?:and|or|not|is|in|i?like|between|select|from|where|group|by|having|limit|offset|join|on|as|case|when|then|else)$/i;

function isPlainWord(token: Token): boolean {
  return token.kind === 'word' && !SQL_WORDS.test(token.text);
}

function endsValue(token: Token): boolean {
  return token.kind === 'word' ? isPlainWord(token) : token.kind !== 'mark' || isMark(token, ')');
}
