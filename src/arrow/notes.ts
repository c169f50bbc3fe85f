// What a file needs, beside its values, to give its dictionary columns back as they were. A notes block, squeezed:
//
//   | changes: uint | each: row: uint, id: int, delta: u8, entries: uint, each entry |
//   | twins: uint | each: row less the twin's before: int, column: uint, index: uint |
//   entry:  | 0 for a null, else its length plus 1: uint | its bytes |
import type { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { checkStored } from '../errors.js';
import type { Dictionaries, DictionaryChange } from './dictionary.js';
import { VARIABLE } from './field.js';
import { emptyPlain, type Plain, startOf } from './plain.js';

/** Rows count in the order of the input. */
export interface Notes {
  /** Each holds from its row on. */
  changes: (DictionaryChange & { row: number })[];
  twins: { row: number; column: number; index: number }[];
}

/** The notes about a run of rows, which follows the run of the block before. */
export interface NotesBlock {
  rows: number;
  payload: Uint8Array;
}

const BLOCK_BYTES = 1024 * 1024;
const BYTES_PER_NOTE = 8;

function encodeNotes({ changes, twins }: Notes): Uint8Array {
  const out = new ByteWriter().uint(changes.length);
  for (const { row, id, delta, entries } of changes) {
    out.uint(row).int(id).byte(Number(delta)).uint(entries.valid.length);
    entries.valid.forEach((valid, index) => {
      const bytes = entries.bytes.subarray(startOf(entries, index), startOf(entries, index + 1));
      if (valid) out.uint(bytes.length + 1).raw(bytes);
      else out.uint(0);
    });
  }
  out.uint(twins.length);
  twins.forEach(({ row, column, index }, place) => {
    out
      .int(row - (twins[place - 1]?.row ?? 0))
      .uint(column)
      .uint(index);
  });
  return out.finish();
}

/** In two passes, so that no object is kept for an entry. */
function readEntries(source: ByteReader, width: number): Plain {
  const count = source.count();
  const start = source.position;
  let total = 0;
  for (let index = 0; index < count; index++) total += source.raw(Math.max(source.uint() - 1, 0)).length;
  source.position = start;
  const entries = emptyPlain(width, count, total);
  for (let index = 0; index < count; index++) {
    const length = source.uint() - 1;
    if (width === VARIABLE) entries.offsets[index + 1] = entries.offsets[index] + Math.max(length, 0);
    if (length < 0) continue;
    checkStored(width === VARIABLE || length === width, 'a dictionary entry has the wrong size');
    entries.valid[index] = 1;
    entries.bytes.set(source.raw(length), startOf(entries, index));
  }
  return entries;
}

/** `dictionaries` are those of the whole schema. */
export function decodeNotes(source: ByteReader, dictionaries: Dictionaries): Notes {
  const changes = source.list(() => {
    const [row, id, delta] = [source.uint(), source.int(), source.choice([false, true])];
    return { row, id, delta, entries: readEntries(source, dictionaries.withId(id).entries.width) };
  });
  let row = 0;
  const twins = source.list(() => {
    row += source.int();
    return { row, column: source.uint(), index: source.uint() };
  });
  return { changes, twins };
}

/** Gathers notes as the input is read. */
export class NoteLog {
  private notes: Notes = { changes: [], twins: [] };
  private bytes = 0;
  private rows = 0;
  private sealedRows = 0;
  private readonly blocks: (NotesBlock & { end: number })[] = [];

  addChange(change: DictionaryChange): void {
    this.notes.changes.push({ ...change, row: this.rows });
    this.bytes += change.entries.bytes.length + change.entries.valid.length + BYTES_PER_NOTE;
  }

  /** Passes some rows. Their twins count from the first of them. */
  advance(rows: number, twins: Notes['twins'] = []): void {
    for (const twin of twins) this.notes.twins.push({ ...twin, row: this.rows + twin.row });
    this.bytes += twins.length * BYTES_PER_NOTE;
    this.rows += rows;
    if (this.bytes >= BLOCK_BYTES) this.seal();
  }

  /** Hands over the blocks that end before row `end`, or all. So threads, which read ahead, do not move them. */
  take(end = Infinity): NotesBlock[] {
    if (end === Infinity && this.bytes > 0) this.seal();
    return this.blocks.splice(0, this.blocks.filter((block) => block.end < end).length);
  }

  private seal(): void {
    this.blocks.push({ rows: this.rows - this.sealedRows, end: this.rows, payload: encodeNotes(this.notes) });
    [this.notes, this.bytes, this.sealedRows] = [{ changes: [], twins: [] }, 0, this.rows];
  }
}
