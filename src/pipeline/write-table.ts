import type { SpareBuffers } from '../bytes/spare-buffers.js';
import type { Evidence } from '../columns/evidence.js';
import type { Arena } from '../kernels/arena.js';
import { squeeze } from '../page/squeeze.js';
import type { Description } from '../store/description.js';
import { FileWriter, type Outlook } from '../store/file-writer.js';
import { INPUT_ORDER, type StoredOrder } from '../store/stored-order.js';
import type { Transcoding } from '../store/transcoding.js';
import { checkDeclaredTypes } from './declared-types.js';
import { type EncoderPool, encodeChunks, type RowChunk } from './encode-chunks.js';
import type { Irregularities } from './notices.js';
import type { TypedRows } from './prepare-typed.js';

export type Write = (bytes: Uint8Array) => Promise<void>;

/** What stays the same however a table's rows are ordered. */
export interface Encoder {
  arena: Arena;
  description: Description;
  typed?: Pick<TypedRows, 'evidence' | 'notes' | 'bytesRead'>;
  /** Set where the columns' types are settled already. */
  evidence?: readonly Evidence[];
  pool: EncoderPool;
  threads: number;
  /** Takes the buffers of chunks that have been encoded. */
  spares?: SpareBuffers;
  /** The rows are only a part of the input's. */
  partial?: boolean;
  onProgress?: (originalBytes: number) => void;
  /** Final once all the input is read. */
  transcoding?(): Transcoding | undefined;
}

export interface TableRows {
  chunks: AsyncIterable<RowChunk> | Iterable<RowChunk>;
  /** As far as the columns' types are known. */
  order?(evidence: readonly Evidence[]): StoredOrder;
}

export interface WrittenTable {
  file: FileWriter;
  order: StoredOrder;
  seen: Irregularities;
  /** Which order frc chose, and why. */
  choice?: string;
}

export async function writeTable(encoder: Encoder, rows: TableRows, write: Write): Promise<WrittenTable> {
  const { arena, description, typed, pool, threads } = encoder;
  const { dialect, level, pageSize } = description;
  const file = new FileWriter(write, (bytes) => squeeze(arena, bytes, { level: 'default' }));
  await file.begin(description);
  if (typed) file.evidence = [...typed.evidence];
  if (encoder.evidence) file.settle(encoder.evidence);
  const outlook: Outlook = (evidence, textBytes) => {
    const transcoding = encoder.transcoding?.();
    // Threads read ahead, so the encoding counts only from the segment that needs it.
    const needed = rows.order !== undefined || textBytes > (transcoding?.plainBytes ?? 0);
    return { order: rows.order?.(evidence) ?? INPUT_ORDER, transcoding: needed ? transcoding : undefined };
  };
  const seen = { invalidUtf8: false, overflowed: false, swallowed: false, cut: false };
  for await (const chunk of encodeChunks(
    rows.chunks,
    { dialect, level, pageSize, typed: description.typed },
    pool,
    threads,
  )) {
    encoder.spares?.keep(chunk.spent);
    for (const segment of chunk.segments) await file.add(segment, outlook);
    seen.invalidUtf8 ||= !chunk.validUtf8;
    seen.overflowed ||= chunk.overflowed;
    seen.swallowed ||= chunk.swallowed;
    seen.cut ||= chunk.cut;
    checkDeclaredTypes(description, file.evidence, false);
    await file.addNotes(typed?.notes.take(file.rows) ?? []);
    encoder.onProgress?.(typed?.bytesRead() ?? file.originalBytes);
  }
  await file.addNotes(typed?.notes.take() ?? []);
  if (typed) file.originalBytes = typed.bytesRead();
  checkDeclaredTypes(description, file.evidence, !encoder.partial);
  const order = rows.order?.(file.evidence) ?? INPUT_ORDER;
  await file.finish(order, encoder.transcoding?.());
  return { file, order, seen };
}
