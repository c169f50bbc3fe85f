import { type CellKind, cellKind, isTyped } from './cell-kind.js';
import { type SampleRecord, share, usualWidth } from './sample-records.js';

/** `certain`: names stand over values of another kind. `assumed`: nothing speaks against a header. */
export type HeaderVerdict = 'certain' | 'assumed' | 'none';

const MAX_COLUMNS = 48;
const MAX_ROWS = 16;
const MAX_LONE_NAME_LENGTH = 120;
const MAX_NOTE_CELLS = 4;
const MIN_TELLING_ROWS = 4;
/** No row of data counts this far by chance. */
const TELLING_COUNT = 6;
const MIN_LABELS = 3;
const MAX_TITLE_LINES = 10;
/** A name seldom has four words in a row, or starts with one that joins clauses. */
const PHRASE =
  /(?:[a-z]+ ){3}[a-z]|^(?:and|as|at|but|by|do|for|from|in|not|of|on|or|see|the|with) [a-z\d]|\b(?:by|on|from) \S/i;

/** Whether the first record names the columns of those below it. */
export function judgeHeader(records: readonly SampleRecord[]): HeaderVerdict {
  if (records.length === 0) return 'none';
  const names = records[0].cells.slice(0, MAX_COLUMNS);
  if (names.length === 1 && names[0].length > MAX_LONE_NAME_LENGTH) return 'none';
  const rows = records.slice(1, MAX_ROWS + 1).filter(({ cells }) => names.some((name, at) => cells[at] !== name));
  const columns = names.map((name, at) => {
    const cells = rows.map((row) => row.cells[at] ?? '');
    return { name, cells, kind: cellKind(name), below: columnKind(cells) };
  });

  const contrasts = columns.filter(({ kind, below }) => namesValues(kind, below)).length;
  const values = columns.filter(({ kind, below }) => isValue(kind, below));
  const numbers = values.filter(({ kind }) => kind === 'number');
  const labels = numbers.map(({ name }) => Number(name));
  const numbered = numbers.length === values.length && isOrdered(labels);

  if (contrasts > 0 && (contrasts >= values.length || numbered)) return 'certain';
  if (numbered && labels.every(isYear) && rows.length > 0) {
    const yearsBelow = numbers.some(({ cells }) => share(cells, (cell) => isYear(Number(cell))) > 0.5);
    if (!yearsBelow) return 'certain';
  }
  const overFractions = numbers.length >= MIN_LABELS && share(numbers, wholeOverFractions) > 0.5;
  if (numbered && (overFractions || (labels.length >= TELLING_COUNT && countsUpAlone(records)))) return 'certain';
  if (values.length > 0) return 'none';
  const recurring = share(columns, ({ name, cells }) => name.trim() !== '' && cells.includes(name));
  return recurring >= 0.5 ? 'none' : 'assumed';
}

/** Whether the first record ends in 0, 1, 2 or 1, 2, 3 and so on, as numbered columns do, and no other counts up. */
function countsUpAlone([first, ...rows]: readonly SampleRecord[]): boolean {
  const from = first?.cells.findIndex((cell) => cellKind(cell) === 'number') ?? -1;
  if (from < 0 || first.cells.length - from < 3 || rows.length === 0 || !/^[01]$/.test(first.cells[from])) return false;
  const countsUp = ({ cells }: SampleRecord): boolean =>
    cells.slice(from).every((cell, step) => cell === String(Number(cells[from]) + step));
  const others = rows.filter(({ cells }) => cells.length > from + 1 && cells.join() !== first.cells.join());
  return countsUp(first) && others.length > rows.length / 2 && !others.some(countsUp);
}

function wholeOverFractions({ name, cells }: { name: string; cells: readonly string[] }): boolean {
  return /^\d+$/.test(name) && cells.length > 0 && share(cells, (cell) => /\d[.,]\d/.test(cell)) > 0.9;
}

/** Whether a first record that was taken as a row has numbers that could be names. */
export function mayBeNames(records: readonly SampleRecord[]): boolean {
  const [first, ...rows] = records.slice(0, MAX_ROWS + 1);
  const numbers = (first?.cells.slice(0, MAX_COLUMNS) ?? [])
    .map((name, at) => ({ name, cells: rows.map((row) => row.cells[at] ?? '') }))
    .filter(({ name }) => cellKind(name) === 'number');
  if (rows.length < MIN_TELLING_ROWS || numbers.length === 0) return countsUpAlone(records);
  const labels = numbers.map(({ name }) => Number(name));
  const lonePercent = numbers.every(
    ({ name, cells }) => name.endsWith('%') && !cells.some((cell) => cell.endsWith('%')),
  );
  const pandasSeries = first.cells.join() === ',0';
  const years = isOrdered(labels) && labels.every(isYear);
  return countsUpAlone(records) || lonePercent || pandasSeries || years || numbers.every(wholeOverFractions);
}

/** Lines with fewer values than the table has, which a blank or empty line parts from a clear header. */
function countPartedLines(records: readonly SampleRecord[], width: number): number {
  const filled = ({ cells }: SampleRecord): number => cells.filter((cell) => cell.trim() !== '').length;
  const count = records.findIndex((record) => filled(record) >= width);
  if (count <= 0 || count > MAX_TITLE_LINES) return 0;
  const parted = records[count].start > records[count - 1].end || filled(records[count - 1]) === 0;
  return parted && judgeHeader(records.slice(count)) === 'certain' ? count : 0;
}

/** Whether a header over text stands out from it: its column repeats other values, or keeps to another length. */
export function standsOut([header, ...rows]: readonly SampleRecord[]): boolean {
  if (rows.length < MIN_TELLING_ROWS) return rows.length === 0;
  return header.cells.slice(0, MAX_COLUMNS).some((name, at) => {
    const cells = rows.map((row) => row.cells[at] ?? '').filter((cell) => cell !== '');
    const repeats = new Set(cells).size <= cells.length / 3 && !cells.includes(name);
    const even = cells.every((cell) => cell.length === cells[0].length && cell.length !== name.length);
    const coded = cellKind(name) === 'text' && columnKind(cells) === 'code';
    return cells.length >= MIN_TELLING_ROWS && (repeats || even || coded);
  });
}

/** How many records are titles or notes above the header. They are given up only to a header that is clear. */
export function countNotes(records: readonly SampleRecord[]): number {
  const width = usualWidth(records);
  const parted = countPartedLines(records, width);
  if (parted > 0) return parted;
  const count = records.findIndex((record) => !isNote(record, width));
  if (width < 2 || count <= 0) return 0;
  const [lastNote, header] = [records[count - 1], records[count]];
  if (header.cells.length < width - 1) return 0;

  const verdict = judgeHeader(records.slice(count));
  const plainTitles = width > 2 && records.slice(0, count).every(({ cells }) => cells.length === 1);
  const setApart = header.start > lastNote.end && lastNote.cells.length < width;
  return verdict === 'certain' || (verdict === 'assumed' && (plainTitles || setApart)) ? count : 0;
}

function isNote({ cells }: SampleRecord, width: number): boolean {
  const filled = cells.filter((cell) => cell.trim() !== '');
  if (filled.length === 0) return true;
  if (cellKind(filled[0]) === 'number') return false;
  // A spreadsheet pads its title with empty cells.
  return filled.length === 1 || (filled.length <= MAX_NOTE_CELLS && filled.length < width - 1);
}

/** Whether a comment's delimiters are the punctuation of a sentence, a place or a date, and part no names. */
export function isProse(comment: string, delimiter: string): boolean {
  const [first, ...others] = comment.replace(/^[#\s]+/, '').split(delimiter);
  if (!',;'.includes(delimiter) || !others.every((part) => part.startsWith(' '))) return false;
  const parts = [first, ...others].map((part) => part.trim());
  return /[a-z]{4}[.!]$/.test(comment.trimEnd()) || parts.some((part) => PHRASE.test(part) || isTyped(cellKind(part)));
}

/** The kind of nearly all of a column's values. */
function columnKind(cells: readonly string[]): CellKind {
  const kinds = cells.map(cellKind).filter((kind) => kind !== 'empty' && kind !== 'null');
  if (kinds.length === 0) return 'empty';
  const middle = kinds.toSorted()[kinds.length >> 1];
  return share(kinds, (kind) => kind === middle) >= 0.75 ? middle : 'text';
}

function namesValues(kind: CellKind, below: CellKind): boolean {
  return ((kind === 'text' || kind === 'code') && isTyped(below)) || (kind === 'date' && below === 'number');
}

function isValue(kind: CellKind, below: CellKind): boolean {
  if (namesValues(kind, below)) return false;
  return isTyped(kind) || (kind === 'code' && below === 'code') || (kind === 'null' && isTyped(below));
}

function isOrdered(labels: readonly number[]): boolean {
  const steps = labels.slice(1).map((label, at) => label - labels[at]);
  return steps.length > 0 && (steps.every((step) => step > 0) || steps.every((step) => step < 0));
}

function isYear(value: number): boolean {
  return Number.isInteger(value) && value >= 1700 && value <= 2200;
}
