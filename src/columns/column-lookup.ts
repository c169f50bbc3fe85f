import { FrcError } from '../errors.js';
import { printable } from '../printable.js';

const MAX_LISTED = 12;
const MAX_SUGGESTED = 3;
const MAX_NAME_LENGTH = 40;

/** The error for a name that no column has. It suggests near names, or else lists the first valid ones. */
export function unknownColumn(name: string, names: readonly string[]): FrcError {
  return unknownName('column', name, names);
}

export function unknownName(thing: 'column' | 'table', name: string, names: readonly string[]): FrcError {
  return new FrcError('not-found', `there is no ${thing} ${quoted(name)}; ${advice(thing, name, names)}`);
}

function advice(thing: string, name: string, names: readonly string[]): string {
  if (names.length === 0) return thing === 'column' ? 'the table has no columns' : 'no table was given';
  const near = nearNames(name, names);
  const unlisted = names.length - MAX_LISTED;
  const listed = names.slice(0, MAX_LISTED).map(quoted).join(', ');
  const valid =
    unlisted > 0 ? `${listed} and ${unlisted} more${thing === 'column' ? ' (frc info lists them)' : ''}` : listed;
  return near.length > 0
    ? `did you mean ${near.map(quoted).join(' or ')}? The ${thing}s are ${valid}`
    : `the ${thing}s are ${valid}`;
}

function nearNames(name: string, names: readonly string[]): string[] {
  const fold = (text: string) => text.slice(0, MAX_NAME_LENGTH).toLowerCase();
  const wanted = fold(name);
  const tolerance = Math.min(2, Math.floor(wanted.length / 3));
  return names
    .map((candidate) => ({ candidate, distance: editDistance(wanted, fold(candidate)) }))
    .filter(({ candidate, distance }) => distance <= tolerance || (tolerance > 0 && fold(candidate).includes(wanted)))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MAX_SUGGESTED)
    .map(({ candidate }) => candidate);
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}

function quoted(name: string): string {
  const shown = printable(name);
  return `"${shown.length > MAX_NAME_LENGTH ? `${shown.slice(0, MAX_NAME_LENGTH)}…` : shown}"`;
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
