import { InvalidArgumentError, Option } from 'commander';
import type { BoundValues, Range } from '../types.js';
import { usageError } from './failure.js';

const SIZE_UNITS = ['', 'K', 'M', 'G'];
const MAX_THREADS = 256;

export function parseIndex(text: string): number {
  if (!/^\d+$/.test(text) || !Number.isSafeInteger(Number(text))) {
    throw new InvalidArgumentError('Give a whole number, counting from 0.');
  }
  return Number(text);
}

export function parseRange(text: string): Range {
  const match = /^(\d*):(\d*)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Give a range such as 100:200, 100: or :200; the end is excluded.');
  const [start, end] = match.slice(1).map((bound) => (bound === '' ? undefined : parseIndex(bound)));
  if ((start ?? 0) > (end ?? Infinity)) throw new InvalidArgumentError('The range ends before it starts.');
  return { start, end };
}

export function parseSize(text: string): number {
  const match = /^(\d+(?:\.\d+)?)(?:([KMG])i?)?B?$/i.exec(text);
  if (!match) throw new InvalidArgumentError('Give a size such as 8192, 16K or 1M.');
  return Math.round(Number(match[1]) * 1024 ** SIZE_UNITS.indexOf(match[2]?.toUpperCase() ?? ''));
}

export function threadsOption(): Option {
  return new Option('-T, --threads <count>', 'threads to use; 0, the default, is one a core, up to 8').argParser(
    (text) => {
      if (!/^\d+$/.test(text) || Number(text) > MAX_THREADS) {
        throw new InvalidArgumentError(`Give a number from 0 to ${MAX_THREADS}.`);
      }
      return Number(text);
    },
  );
}

export function memoryOption(): Option {
  return new Option('--memory <size>', 'memory for ordering rows, 512M by default; the rest spills to disk').argParser(
    parseSize,
  );
}

/** Splits `a=1,b=2`. A value may hold commas, unless a name and `=` follow. An empty value is null. */
export function splitKey(list: string, known: readonly string[], flag = '--key'): Record<string, string | null> {
  const longestFirst = [...known].sort((a, b) => b.length - a.length);
  const nameAt = (at: number): string | undefined =>
    longestFirst.find((name) => list.startsWith(`${name}=`, at)) ?? /^[^,=]+(?==)/.exec(list.slice(at))?.[0];
  const pairs = new Map<string, string | null>();
  for (let at = 0; at <= list.length; ) {
    const name = nameAt(at);
    if (name === undefined)
      throw usageError(`${flag} takes names and values, such as city=Oslo,year=2024, not "${list}"`);
    if (pairs.has(name.trim())) throw usageError(`${flag} names "${name}" twice`);
    const start = at + name.length + 1;
    let end = list.indexOf(',', start);
    while (end >= 0 && nameAt(end + 1) === undefined) end = list.indexOf(',', end + 1);
    at = (end < 0 ? list.length : end) + 1;
    pairs.set(name.trim(), list.slice(start, at - 1) || null);
  }
  return Object.fromEntries(pairs);
}

const JSON_STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

function significantDigits(number: string): string {
  return number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
}

/** JSON's numbers become doubles, so one that would be rounded is refused. */
export function parseParameters(text: string): BoundValues {
  let values: unknown;
  try {
    values = JSON.parse(text);
  } catch {}
  if (typeof values !== 'object' || values === null)
    throw new InvalidArgumentError('Give a JSON array or object, such as [5, "Oslo"].');
  for (const [token] of text.matchAll(JSON_STRING_OR_NUMBER)) {
    if (token[0] !== '"' && significantDigits(token) !== significantDigits(String(Number(token))))
      throw new InvalidArgumentError(`Put ${token} in double quotes, so that it keeps every digit.`);
  }
  return values as BoundValues;
}
