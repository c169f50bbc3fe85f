import { Arena } from '../kernels/arena.js';
import { partsOf, type RowView, unpackRows, viewOfRecords } from './row-list.js';
import { sortViews } from './sorter.js';
import { Workspace } from './workspace.js';

const OUTPUT_BYTES = 1024 * 1024;

/** Takes records whose keys are their row numbers, and yields their lines in that order. */
export async function* restoreOrder(
  records: AsyncIterable<Uint8Array>,
  memory: number | undefined,
): AsyncGenerator<Uint8Array> {
  const workspace = new Workspace(memory);
  const arena = new Arena(workspace.heap);
  async function* views(): AsyncGenerator<RowView> {
    for await (const bytes of records) {
      const start = arena.copyIn(bytes);
      yield viewOfRecords(arena, start, start + bytes.length);
      arena.release();
    }
  }
  try {
    const { rows } = await sortViews(workspace, views(), { part: 0, descending: false });
    for (const view of rows.views()) {
      for (const part of partsOf(workspace.heap, view, OUTPUT_BYTES)) {
        const { start, end } = unpackRows(arena, part);
        const lines = arena.heap.copyOut(start, end - start);
        arena.release();
        yield lines;
      }
      await workspace.pause();
    }
  } finally {
    workspace.close();
  }
}
