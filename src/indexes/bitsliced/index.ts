import { checkStored, FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import type { IndexKind } from '../kind.js';
import type { RowSet } from '../row-set.js';
import { wordsFor } from '../warehouse/column/codes.js';
import { CopyReader, copyWriting } from '../warehouse/column/copy.js';
import { Frame } from '../warehouse/column/frame.js';
import { SlicedCodes } from '../warehouse/column/sliced-codes.js';
import { countAllBits } from '../warehouse/fragment.js';
import { onlyColumn } from '../warehouse/key-shape.js';
import { partOfCount } from '../warehouse/parts.js';
import type { Branch } from '../warehouse/tree.js';

/** For fewer rows than this, finding their chunks costs less than reading all. */
const FEW_ROWS = 1024;

export interface Total {
  /** In units of 10^-scale. */
  sum: bigint;
  /** Of the values that are not null. */
  count: number;
}

export class BitslicedReader extends CopyReader {
  /** The exact sum over some rows, or over all. Undefined unless the column has exact numbers or booleans. */
  sum(rows?: RowSet): Total | undefined {
    if (!['exact', 'boolean'].includes(this.context.table.key[0][0].type)) return undefined;
    const total = { sum: 0n, count: 0 };
    for (const leaf of rows && rows.size < FEW_ROWS ? this.leavesWith(rows) : this.leaves()) {
      const { first, slots, coding: frame, codes } = this.chunkOf(leaf);
      checkStored(frame instanceof Frame && codes instanceof SlicedCodes, 'a chunk of the index is not sliced');
      const mask = codes.match([{ start: 1n, end: frame.count + 1n }]);
      const chosen = rows?.mask(first, wordsFor(slots));
      if (chosen) for (let at = 0; at < mask.length; at++) mask[at] &= chosen[at];
      const count = countAllBits(mask);
      total.sum += BigInt(count) * (frame.low - frame.step) + frame.step * codes.sum(mask);
      total.count += count;
    }
    return total;
  }

  private leavesWith(rows: RowSet): Set<Branch> {
    return new Set([...rows.ids()].flatMap((id) => this.leafOf(partOfCount(id)) ?? []));
  }
}

export const bitsliced: IndexKind<BitslicedReader> = {
  checkKey(table) {
    const { name, type } = onlyColumn(table, 'bitsliced');
    if (type !== 'text') return;
    throw new FrcError(
      'usage',
      `a bitsliced index cannot hold the text of column ${printable(name)}; use --kind bitmap or --kind btree`,
    );
  },
  open: (context, state) => new BitslicedReader(context, state),
  ...copyWriting(() => ({ layout: 'sliced', codings: ['frame'] })),
};
