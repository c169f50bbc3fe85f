import type { Workspace } from '../../../order/workspace.js';
import type { Part, PartVector } from '../../key-part.js';
import type { KeyedRows } from '../../kind.js';
import { sortedEntries } from '../../sorted-entries.js';

const ID_BYTES = 8;

function sortableIds(ids: Float64Array): PartVector {
  const [bytes, offsets] = [Buffer.allocUnsafe(ID_BYTES * ids.length), new Uint32Array(ids.length + 1)];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let row = 0; row < ids.length; row++) {
    view.setUint32(ID_BYTES * row, ids[row] / 2 ** 32);
    view.setUint32(ID_BYTES * row + 4, ids[row]);
    offsets[row + 1] = ID_BYTES * (row + 1);
  }
  return { bytes, offsets };
}

/** Visits the rows of one column in the order of their ids, which are sorted on disk if need be. */
export async function visitById(
  workspace: Workspace,
  batches: Iterable<KeyedRows>,
  visit: (id: number, part: Part) => void,
): Promise<void> {
  function* keyedById(): Generator<KeyedRows> {
    for (const { ids, columns } of batches) yield { ids, columns: [sortableIds(ids), columns[0]] };
  }
  for await (const { keys, ids } of sortedEntries(workspace, keyedById())) {
    const text = keys.bytes.toString('latin1');
    for (let row = 0; row < ids.length; row++)
      visit(ids[row], text.slice(keys.offsets[row] + ID_BYTES, keys.offsets[row + 1]));
  }
}
