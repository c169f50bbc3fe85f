import { InvalidArgumentError, Option } from 'commander';
import type { Range } from '../types.js';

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

/** Splits `a,b` into names. A name may hold commas itself, so the longest run that names a column wins. */
export function splitColumns(list: string, known: readonly string[]): string[] {
  const names = new Set(known);
  const spellings = (text: string) => [text, text.trim(), text.trim().replace(/^"(.*)"$/s, '$1')];
  const longestRun = known.reduce((most, name) => Math.max(most, name.split(',').length), 1);
  const parts = list.split(',');
  const columns: string[] = [];
  for (let start = 0; start < parts.length; ) {
    const named = (count: number) =>
      spellings(parts.slice(start, start + count).join(',')).find((name) => names.has(name));
    let count = longestRun;
    while (count > 1 && named(count) === undefined) count--;
    columns.push(named(count) ?? parts[start]);
    start += count;
  }
  return columns;
}
