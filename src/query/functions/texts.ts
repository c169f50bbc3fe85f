// Positions and lengths count code points, from 1.
import { FrcError } from '../../errors.js';
import { BOOLEAN, INTEGER, TEXT } from '../expression.js';
import { compilePattern, isLike, lowerCase } from '../like.js';
import { bytesOf, textOf } from '../scalars.js';
import type { Definition, Parameter } from './definition.js';

const MAX_LENGTH = 1 << 24;
const NOT_ASCII = /[\x80-\xff]/;
/** The space separators of Unicode. */
const SPACE = /^\p{Zs}$/u;

/** Each as its bytes. */
function charactersOf(bytes: string): string | string[] {
  return NOT_ASCII.test(bytes) ? (bytes.match(/[\xc0-\xff][\x80-\xbf]*|[\s\S]/g) ?? []) : bytes;
}

function slice(bytes: string, range: (length: number) => [number, number]): string {
  const characters = charactersOf(bytes);
  const [from, to] = range(characters.length).map((end) => Math.max(end, 0));
  const part = characters.slice(from, to);
  return typeof part === 'string' ? part : part.join('');
}

function substring([bytes, start, count]: [string, bigint, bigint?]): string {
  return slice(bytes, (length) => {
    const from = start < 0n ? length + Number(start) : Number(start) - 1;
    const to = count === undefined ? Infinity : from + Number(count);
    return [Math.min(from, to), Math.max(from, to)];
  });
}

/** Letter by letter. One whose capital is several letters stays, but for the sharp s. */
function upperCase(text: string): string {
  return Array.from(text, (letter) => {
    const upper = letter === 'ß' ? 'ẞ' : letter.toUpperCase();
    return [...upper].length === 1 ? upper : letter;
  }).join('');
}

function checked(length: number): void {
  if (length > MAX_LENGTH) throw new FrcError('limit', `a text would be longer than ${MAX_LENGTH} characters`);
}

function pad(bytes: string, length: bigint, filler: string, before: boolean): string {
  const missing = Number(length) - charactersOf(bytes).length;
  if (missing <= 0) return slice(bytes, () => [0, Number(length)]);
  checked(missing);
  if (filler === '') throw new FrcError('usage', 'cannot pad with empty text');
  const padding = slice(filler.repeat(Math.ceil(missing / charactersOf(filler).length)), () => [0, missing]);
  return before ? padding + bytes : bytes + padding;
}

function giving<Values extends unknown[]>(takes: Parameter[], apply: (values: Values) => string, optional = 0) {
  return { takes, optional, gives: TEXT, apply } as unknown as Definition;
}

function trimming(start: boolean, end: boolean): Definition {
  const trim = ([bytes, set]: [string, string?]): string => {
    const characters = charactersOf(bytes);
    const unwanted = set === undefined ? undefined : [...charactersOf(set)];
    const drops = (character: string): boolean => unwanted?.includes(character) ?? SPACE.test(textOf(character));
    let [from, to] = [0, characters.length];
    while (start && from < to && drops(characters[from])) from++;
    while (end && from < to && drops(characters[to - 1])) to--;
    return slice(bytes, () => [from, to]);
  };
  return giving(['text', 'text'], trim, 1);
}

function testing(holds: (bytes: string, part: string) => boolean): Definition {
  return { takes: ['text', 'text'], gives: BOOLEAN, apply: ([bytes, part]: string[]) => BigInt(holds(bytes, part)) };
}

export const TEXT_FUNCTIONS: Record<string, Definition> = {
  '||': {
    takes: ['text'],
    repeats: true,
    gives: TEXT,
    apply(parts: string[]) {
      checked(parts.reduce((sum, part) => sum + part.length, 0));
      return parts.join('');
    },
  },
  lower: giving(['text'], ([bytes]: [string]) =>
    NOT_ASCII.test(bytes) ? bytesOf(lowerCase(textOf(bytes))) : bytes.toLowerCase(),
  ),
  upper: giving(['text'], ([bytes]: [string]) =>
    NOT_ASCII.test(bytes) ? bytesOf(upperCase(textOf(bytes))) : bytes.toUpperCase(),
  ),
  length: { takes: ['text'], gives: INTEGER, apply: ([bytes]: string[]) => BigInt(charactersOf(bytes).length) },
  substring: giving(['text', 'integer', 'integer'], substring, 1),
  left: giving(['text', 'integer'], ([bytes, count]: [string, bigint]) =>
    slice(bytes, (length) => [0, Number(count) + (count < 0n ? length : 0)]),
  ),
  right: giving(['text', 'integer'], ([bytes, count]: [string, bigint]) =>
    slice(bytes, (length) => [(count < 0n ? 0 : length) - Number(count), length]),
  ),
  trim: trimming(true, true),
  ltrim: trimming(true, false),
  rtrim: trimming(false, true),
  lpad: giving(['text', 'integer', 'text'], (values: [string, bigint, string]) => pad(...values, true)),
  rpad: giving(['text', 'integer', 'text'], (values: [string, bigint, string]) => pad(...values, false)),
  replace: giving(['text', 'text', 'text'], ([bytes, old, replacement]: string[]) => {
    const parts = old === '' ? [bytes] : bytes.split(old);
    checked((parts.length - 1) * replacement.length);
    return parts.join(replacement);
  }),
  split_part: giving(['text', 'text', 'integer'], ([bytes, mark, number]: [string, string, bigint]) => {
    const parts = mark === '' ? [...charactersOf(bytes)] : bytes.split(mark);
    return (number === 0n ? '' : parts.at(Number(number > 0n ? number - 1n : number))) ?? '';
  }),
  strpos: {
    takes: ['text', 'text'],
    gives: INTEGER,
    apply([bytes, part]: string[]) {
      const at = bytes.indexOf(part);
      return BigInt(at < 0 ? 0 : charactersOf(bytes.slice(0, at)).length + 1);
    },
  },
  /** With a pattern that is not a constant. Its escape character comes third. */
  'like pattern': {
    takes: ['text', 'text', 'text'],
    gives: BOOLEAN,
    apply: ([bytes, model, escapeMark]: string[]) =>
      BigInt(isLike(bytes, compilePattern(textOf(model), textOf(escapeMark), false))),
  },
  starts_with: testing((bytes, part) => bytes.startsWith(part)),
  ends_with: testing((bytes, part) => bytes.endsWith(part)),
  contains: testing((bytes, part) => bytes.includes(part)),
};
