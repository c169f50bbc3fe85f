import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkStored, FrcError } from '../errors.js';
import { Workspace } from '../order/workspace.js';
import { readBounds } from '../page/bounds.js';
import type { BlockKind, BlockPlace } from '../store/block.js';
import type { StoredIndex } from '../store/catalog.js';
import { BY } from '../store/file-reader.js';
import { readColumnBytes } from '../store/segment-blocks.js';
import type { ProgressListener } from '../types.js';
import type { Cursor } from './cursor.js';
import { extract } from './extract.js';
import { indexesOf, inIndex } from './index-set.js';
import { restoreValues } from './plain-rows.js';
import { createRenderer, restoreSegment } from './render.js';
import { RowFinder } from './row-finder.js';
import { selectRows } from './selection.js';
import { checkEveryBlock, checkSlots } from './verify-blocks.js';

/** Reads every block from the file, decodes every segment, and lists what is wrong. */
export async function findProblems(cursor: Cursor, onProgress?: ProgressListener): Promise<string[]> {
  const { file } = cursor;
  const problems = new Set<string>();
  const note = (error: unknown): void => {
    if (!(error instanceof FrcError) || (error.kind !== 'corrupt' && error.kind !== 'truncated')) throw error;
    problems.add(error.message);
  };
  const passes = (check: () => void): boolean => {
    try {
      check();
      return true;
    } catch (error) {
      note(error);
      return false;
    }
  };
  const checkBlock = (place: BlockPlace, kind: BlockKind): boolean =>
    passes(() => file.blocks.read(place, kind, () => {}));

  passes(() => checkSlots(file.blocks));
  passes(() => checkStored(file.ids.isDistinct, 'two rows have the same id'));
  passes(() => {
    for (const { entry, isNode } of file.pieces.walk()) checkBlock(entry, isNode ? 'node' : 'piece');
    for (const { entry, isNode } of file.directories.walk()) checkBlock(entry, isNode ? 'node' : 'directory');
    for (const { entry, isNode } of file.notes?.walk() ?? []) checkBlock(entry, isNode ? 'node' : 'notes');
  });

  const renderer = createRenderer(cursor, { format: 'original', columns: undefined, header: true });
  const restore = (number: number): number => {
    if (cursor.schema === undefined) return restoreSegment(cursor, renderer, number).length;
    return (file.originalBytes * restoreValues(cursor, number).rows) / file.directories.totals[BY.row];
  };
  let restored = cursor.schema ? 0 : file.description.preamble.length;
  for (let number = 0; number < file.directories.totals[BY.segment]; number++) {
    const listed = passes(() => {
      const segment = file.segment(BY.segment, number);
      passes(() =>
        file.readSqueezed(segment.summary, 'summary', (summary) => {
          readColumnBytes(summary);
          if (summary.remaining > 0) readBounds(summary, segment.origin.pages);
        }),
      );
      file.contents(segment);
      const readable = segment.pages.filter((page) =>
        passes(() => cursor.read(segment.firstRow + page.firstRow, 1, () => {})),
      );
      if (readable.length === segment.pages.length) restored += restore(number);
    });
    // Without its tree, the segments that follow cannot be found either.
    if (!listed && !passes(() => file.directories.find(BY.segment, number))) break;
    onProgress?.(Math.round(restored));
    await nextTurn();
  }
  if (problems.size > 0) return [...problems];
  if (!cursor.schema && restored !== file.originalBytes)
    return [`it decodes to ${restored} bytes, not ${file.originalBytes}`];
  if (file.order.numbered || file.transcoding || file.notes) await restoreWhole(cursor).catch(note);
  for (const index of file.root.indexes) await checkIndex(cursor, index).catch(note);
  try {
    if (problems.size === 0) for (const _ of checkEveryBlock(file.blocks)) await nextTurn();
  } catch (error) {
    note(error);
  }
  return [...problems];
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
