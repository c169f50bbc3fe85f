import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkStored, type FrcError } from '../errors.js';
import type { Renderer } from '../export/renderer.js';
import { Workspace } from '../order/workspace.js';
import { readBounds } from '../page/bounds.js';
import type { StoredIndex } from '../store/catalog.js';
import { inPages, isDamage, PageDamage } from '../store/failure.js';
import { BY } from '../store/file-reader.js';
import { readColumnBytes } from '../store/segment-blocks.js';
import type { ProgressListener } from '../types.js';
import { Cursor } from './cursor.js';
import { extract } from './extract.js';
import { indexesOf, inIndex } from './index-set.js';
import { restoreValues } from './plain-rows.js';
import { createRenderer, restoreSegment } from './render.js';
import { RowFinder } from './row-finder.js';
import { selectRows } from './selection.js';
import { checkSlots, describeHarmless, findDamage } from './verify-blocks.js';

/** Neighbouring pages that fail for one reason share a line. */
class Problems {
  private readonly errors: FrcError[] = [];

  get lines(): string[] {
    return [...new Set(this.errors.map(({ message }) => message))];
  }

  readonly note = (error: unknown): void => {
    if (!isDamage(error)) throw error;
    const last = this.errors.at(-1);
    if (error instanceof PageDamage && last instanceof PageDamage && error.reason === last.reason) {
      const [before, { firstPage, pages, rows }] = [last.run, error.run];
      if (before.firstPage + before.pages === firstPage) {
        const run = { ...before, pages: before.pages + pages, rows: before.rows + rows };
        this.errors[this.errors.length - 1] = new PageDamage(run, last.reason);
        return;
      }
    }
    this.errors.push(error);
  };

  passes(check: () => unknown): boolean {
    try {
      check();
      return true;
    } catch (error) {
      this.note(error);
      return false;
    }
  }
}

/** Returns the length of its text. Pages are tried one by one only if the whole fails. */
function checkSegment(cursor: Cursor, renderer: Renderer, number: number, problems: Problems): number {
  const { file, schema } = cursor;
  const segment = file.segment(BY.segment, number);
  const all = { ...segment, pages: segment.pages.length };
  try {
    file.readSqueezed(segment.summary, 'summary', (summary) => {
      readColumnBytes(summary);
      if (summary.remaining > 0) readBounds(summary, segment.origin.pages);
    });
  } catch (error) {
    problems.note(inPages(error, all));
  }
  file.contents(segment);
  try {
    if (schema === undefined) return restoreSegment(cursor, renderer, number).length;
    return (file.originalBytes * restoreValues(cursor, number).rows) / file.rowCount;
  } catch (error) {
    const batchRows = Cursor.batchRows(cursor.columns.length);
    const readPage = (first: number, rows: number): void => {
      for (let row = first; row < first + rows; row += cursor.rows) cursor.read(row, batchRows, renderer.render);
    };
    const failed = segment.pages.filter(
      ({ firstRow, rows }) => !problems.passes(() => readPage(segment.firstRow + firstRow, rows)),
    );
    if (failed.length === 0) throw inPages(error, all);
    return 0;
  }
}

/** Reads every block from the file, decodes every segment, and lists what is wrong. */
export async function findProblems(cursor: Cursor, onProgress?: ProgressListener): Promise<string[]> {
  const { file } = cursor;
  const problems = new Problems();
  const renderer = createRenderer(cursor, { format: 'original', columns: undefined, header: true });
  let restored = cursor.schema ? 0 : file.description.preamble.length;
  try {
    for (const { entry, isNode, damage } of file.directories.survey()) {
      if (damage) problems.note(damage);
      if (isNode) continue;
      problems.passes(() => (restored += checkSegment(cursor, renderer, entry.starts[BY.segment], problems)));
      onProgress?.(Math.round(restored));
      await nextTurn();
    }
  } catch (error) {
    problems.note(error);
  }
  const readable = problems.lines.length === 0;
  problems.passes(() => checkStored(file.ids.isDistinct, 'two rows have the same id'));
  for (const [tree, kind] of [
    [file.pieces, 'piece'],
    [file.notes, 'notes'],
  ] as const) {
    problems.passes(() => {
      for (const { entry, isNode } of tree?.walk() ?? [])
        if (!isNode) problems.passes(() => file.blocks.read(entry, kind, () => {}));
    });
  }
  if (problems.lines.length === 0) {
    if (!cursor.schema && restored !== file.originalBytes)
      return [`it decodes to ${restored} bytes, not ${file.originalBytes}`];
    if (file.order.numbered) problems.passes(() => file.numbers);
    if (file.order.numbered || file.transcoding || file.notes) await restoreWhole(cursor).catch(problems.note);
  }
  // An index is checked against the rows.
  for (const index of readable ? file.root.indexes : []) await checkIndex(cursor, index).catch(problems.note);
  const unneeded = problems.lines.length === 0 ? await findDamage(file.blocks) : [];
  problems.passes(() => checkSlots(file.blocks));
  return [...problems.lines, ...unneeded.map(describeHarmless)];
}

async function checkIndex(cursor: Cursor, stored: StoredIndex): Promise<void> {
  const { reader, setAside } = await indexesOf(cursor).load(stored);
  const workspace = new Workspace();
  try {
    if (!setAside) await reader.check(workspace);
  } catch (error) {
    throw inIndex(error, stored);
  } finally {
    workspace.close();
  }
}

/** Only restoring a file shows that its row numbers, its encoding and its notes lead back to the original. */
async function restoreWhole(cursor: Cursor): Promise<void> {
  const choice = selectRows(cursor, new RowFinder(cursor), {});
  await finished(Readable.from(extract(cursor, {}, choice, undefined)).resume());
}
