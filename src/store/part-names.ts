// The parts of one input are named `part-00003-of-00012.frpage`, so that a missing one shows.
import { basename, dirname } from 'node:path';
import { shownName } from '../address.js';

const NUMBERED = /^part-(\d+)-of-(\d+)\.frpage$/;
const MIN_DIGITS = 5;

export function partName(number: number, count: number): string {
  const padded = (value: number): string => String(value).padStart(Math.max(MIN_DIGITS, String(count).length), '0');
  return `part-${padded(number)}-of-${padded(count)}.frpage`;
}

export function parsePartName(path: string): { number: number; count: number } | undefined {
  const match = NUMBERED.exec(basename(shownName(path)));
  return match ? { number: Number(match[1]), count: Number(match[2]) } : undefined;
}

/** Of the files in one folder. */
export function findMissingPart(names: readonly string[]): string | undefined {
  const numbered = names.flatMap((name) => parsePartName(name) ?? []);
  for (const count of new Set(numbered.map((part) => part.count))) {
    const present = new Set(numbered.filter((part) => part.count === count).map((part) => part.number));
    let number = 0;
    while (present.has(number)) number++;
    if (number < count) return partName(number, count);
  }
  return undefined;
}

export function areCutFromOneInput(paths: readonly string[]): boolean {
  const sets = new Set(paths.map((path) => parsePartName(path) && `${parsePartName(path)?.count} ${dirname(path)}`));
  return sets.size === 1 && !sets.has(undefined);
}

/** Runs of digits compare as numbers, so that `9.frpage` comes before `10.frpage`. No locale has a say. */
export function sortNaturally(names: readonly string[]): string[] {
  const compare = (left: string, right: string): number => Number(left > right) - Number(left < right);
  return names
    .map((name) => ({ name, key: name.replace(/\d+/g, (digits) => digits.padStart(32, '0')) }))
    .sort((left, right) => compare(left.key, right.key) || compare(left.name, right.name))
    .map(({ name }) => name);
}
