// Update and delete.
import type { Changed, RowTarget, Update } from '../edit-types.js';
import { FrcError } from '../errors.js';
import { ByteStore } from '../order/byte-store.js';
import { Workspace } from '../order/workspace.js';
import { SEGMENT_BYTES } from '../pipeline/prepare.js';
import type { Cursor } from '../table/cursor.js';
import { RowReader } from '../table/row-reader.js';
import type { Editor } from './editor.js';
import { textsOf } from './incoming/objects.js';
import { admit, checkLengths, rowSpellerOf } from './rows/admit.js';
import { insertRows, type NewRow } from './rows/insert.js';
import { PageRewriter } from './rows/page-rewriter.js';
import { type PageSpot, pageHolding, readPage, type StoredRow } from './rows/stored-rows.js';

/** Gives each matching row's successor, or undefined to remove it. */
type Revision = (rows: StoredRow[], spot: PageSpot, slots: number[]) => Promise<(StoredRow | undefined)[]>;

const MATCHED_ROWS = 8192;

function checkTarget({ where, key, all }: RowTarget = {}, verb: string): void {
  const chosen = where !== undefined || (key !== undefined && Object.keys(key ?? {}).length > 0);
  if (chosen && all) throw new FrcError('usage', `${verb} takes either a condition or all, not both`);
  if (!chosen && all !== true)
    throw new FrcError('usage', `${verb} needs a condition (where or key), or all for every row`);
}

function* matchingSlots(cursor: Cursor, reader: RowReader): Generator<[PageSpot, number[]]> {
  const ranges = reader.candidates({ start: 0, end: cursor.file.rowCount });
  const views = reader.read(ranges, MATCHED_ROWS, ({ first, rows, slots }) => ({
    first,
    slots: [...(slots ?? new Int32Array(rows).keys())],
  }));
  let open: [PageSpot, number[]] | undefined;
  for (const { first, slots } of views) {
    if (open === undefined || first >= open[0].place + open[0].rows) {
      if (open?.[1].length) yield open;
      open = [pageHolding(cursor, first), []];
    }
    for (const slot of slots) open[1].push(first + slot - open[0].place);
  }
  if (open?.[1].length) yield open;
}

async function reviseRows(editor: Editor, { where, key, all }: RowTarget, revise: Revision): Promise<Changed> {
  const rewriter = new PageRewriter(editor);
  const reader = await RowReader.open(rewriter.base, { criteria: all ? undefined : { where, key } });
  let rows = 0;
  try {
    for (const [spot, slots] of matchingSlots(rewriter.base, reader)) {
      const before = readPage(rewriter.base, spot);
      const revised = await revise(
        slots.map((slot) => before[slot]),
        spot,
        slots,
      );
      const after: (StoredRow | undefined)[] = [...before];
      for (const [place, slot] of slots.entries()) after[slot] = revised[place];
      rows += slots.length;
      if (after.some((row, slot) => row !== before[slot]))
        await rewriter.replace(
          spot,
          before,
          after.filter((row) => row !== undefined),
        );
      await editor.pause();
    }
  } finally {
    reader.close();
  }
  await rewriter.finish();
  return { rows };
}

export function deleteIn(editor: Editor, target: RowTarget): Promise<Changed> {
  checkTarget(target, 'delete');
  return reviseRows(editor, target, async () => []);
}

/** Rows that have left their pages, until all that match have been found. */
class MovingRows {
  private readonly store: ByteStore;

  constructor(workspace: Workspace) {
    this.store = new ByteStore(workspace);
  }

  add(rows: readonly NewRow[]): void {
    if (rows.length > 0) this.store.add(Buffer.from(JSON.stringify(rows)));
  }

  *rounds(): Generator<NewRow[]> {
    let [lists, bytes] = [[] as NewRow[][], 0];
    for (const chunk of this.store) {
      lists.push(JSON.parse(Buffer.from(chunk).toString()));
      bytes += chunk.length;
      if (bytes < 4 * SEGMENT_BYTES) continue;
      yield lists.flat();
      [lists, bytes] = [[], 0];
    }
    if (lists.length > 0) yield lists.flat();
  }
}

export async function updateIn(editor: Editor, update: Update): Promise<Changed> {
  checkTarget(update, 'update');
  const { cursor, options } = editor;
  const texts = textsOf(update.set, new Map(cursor.columns.map((column) => [column.name, column])));
  if (texts.size === 0) throw new FrcError('usage', 'update needs a column to set');
  const speller = rowSpellerOf(editor);
  const cells = new Map([...texts].map(([column, text]) => [column, speller.cells(column, [text])[0]]));
  const moves = cursor.file.order.key.flat().some((column) => cells.has(column));
  const workspace = moves ? new Workspace(options.memory, options.signal) : undefined;
  try {
    const moving = workspace && new MovingRows(workspace);
    let admitted = false;
    const changed = await reviseRows(editor, update, async (rows, { page }, slots) => {
      const name = (row: number): string => `the row at page ${page}, slot ${slots[row]}`;
      const lines = speller.withCells(
        rows.map(({ line }) => line),
        cells,
        name,
      );
      checkLengths(lines, name);
      if (!admitted) await admit(editor, speller, lines.slice(0, 1), name, (column) => cells.has(column));
      admitted = true;
      const revised = rows.map((row, place) => (row.line === lines[place] ? row : { ...row, line: lines[place] }));
      moving?.add(revised.filter((row, place) => row !== rows[place]));
      return moving ? revised.map((row, place) => (row === rows[place] ? row : undefined)) : revised;
    });
    for (const rows of moving?.rounds() ?? []) await insertRows(editor, rows);
    return changed;
  } finally {
    workspace?.close();
  }
}
