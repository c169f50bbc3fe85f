import type { OrderPlan } from '../../order/arrange.js';
import type { SortedRows } from '../../order/sorted-chunks.js';
import type { ChunkJob } from '../encode-chunk.js';

/** Sorted rows as the encoder takes them. `lead` is blank lines to put before them. */
export function rowChunk(
  { bytes, lengths, numbers, cuts }: SortedRows,
  { key }: OrderPlan,
  numbered: boolean,
  lead: Uint8Array = new Uint8Array(),
): Pick<ChunkJob, 'bytes' | 'sorted'> {
  return {
    bytes: lead.length === 0 ? bytes : new Uint8Array(Buffer.concat([lead, bytes])),
    sorted: {
      lengths,
      cuts,
      numbers: numbered ? numbers : undefined,
      leadBytes: lead.length,
      hierarchical: key.flatMap((levels) => levels.slice(1)),
    },
  };
}
