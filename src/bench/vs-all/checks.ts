// Each check throws if a tool's result is not the table.
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { open } from '../../table/open.js';
import type { Table } from '../../types.js';
import { scattered } from '../timer.js';
import { frcCommand } from './command.js';
import type { Cells } from './contender.js';
import { type Cell, isSameValue } from './same-value.js';
import type { Trial } from './trial.js';

const SAMPLED_ROWS = 200;
const COMPARED_BYTES = 1 << 20;
const SHOWN_LENGTH = 40;

/** The first row, the last, and some between, in rising order. */
export function sampledRows({ rowCount }: Table, count = SAMPLED_ROWS): number[] {
  if (rowCount === 0) return [];
  const between = Array.from({ length: count - 2 }, (_, call) => scattered(call, rowCount));
  return [...new Set([0, rowCount - 1, ...between])].sort((a, b) => a - b);
}

export async function rowText(table: Table, row: number, format?: 'csv'): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of table.extract({ rows: { start: row, end: row + 1 }, format, header: false })) {
    chunks.push(Buffer.from(chunk));
  }
  return Buffer.concat(chunks);
}

async function readCells(table: Table, row: number): Promise<Cell[]> {
  const [texts = []]: string[][] = parse(await rowText(table, row, 'csv'), { relax_quotes: true });
  const values = table.rowSync(row);
  return table.columns.map(({ name, type }, at) => ({ type, text: texts[at] ?? '', value: values[name] }));
}

export function checkRowCount(reference: Table, found: number): void {
  if (found !== reference.rowCount) throw new Error(`it gave ${found} rows, not ${reference.rowCount}`);
}

export async function checkRow(reference: Table, row: number, found: Cells): Promise<void> {
  const cells = await readCells(reference, row);
  if (found.length !== cells.length) throw new Error(`it gave ${found.length} columns, not ${cells.length}`);
  const at = cells.findIndex((cell, at) => found[at] !== undefined && !isSameValue(found[at], cell));
  if (at < 0) return;
  const [given, wanted] = [found[at], cells[at].text].map((value) => String(value).slice(0, SHOWN_LENGTH));
  throw new Error(`it gave "${given}" for "${wanted}", in row ${row}`);
}

/** For a CSV file with a header, from a tool that spells values in its own way. */
export async function checkSameValues(trial: Trial, file: string): Promise<void> {
  const packed = 'respelled.frpage';
  await trial.run(
    frcCommand('compress', file, '--fast', '--header', '--delimiter', ',', '--skip', '0', '-qfo', packed),
  );
  await checkPacked(trial, packed);
}

export async function checkPacked({ folder, reference }: Trial, packed: string): Promise<void> {
  const table = await open(join(folder, packed));
  try {
    checkRowCount(reference, table.rowCount);
    for (const row of sampledRows(reference)) {
      const cells = await readCells(table, row);
      await checkRow(
        reference,
        row,
        cells.map(({ type, text, value }) => (type === 'text' ? text : value)),
      );
    }
  } finally {
    await table.close();
  }
}

export function haveSameBytes(folder: string, ...files: [string, string]): boolean {
  const descriptors = files.map((file) => openSync(join(folder, file), 'r'));
  const buffers = files.map(() => Buffer.alloc(COMPARED_BYTES));
  try {
    for (;;) {
      const [first, second] = buffers.map((buffer, at) => buffer.subarray(0, readSync(descriptors[at], buffer)));
      if (!first.equals(second)) return false;
      if (first.length === 0) return true;
    }
  } finally {
    for (const descriptor of descriptors) closeSync(descriptor);
  }
}
