// What `repair` needs of the root, written before the segments for when a file has lost its end. Squeezed:
//
//   | the evidence so far | it is final: u8 | the order | the original's encoding, or nothing: blob |
import type { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import type { Evidence } from '../columns/evidence.js';
import { readEvidence, writeEvidence } from './segment-blocks.js';
import { readOrder, type StoredOrder, writeOrder } from './stored-order.js';

export interface Outline {
  evidence: Evidence[];
  /** The types were fixed before the segments were written, whose own evidence then does not add up to them. */
  settled: boolean;
  order: StoredOrder;
  encoding: string | undefined;
}

export function encodeOutline({ evidence, settled, order, encoding }: Outline): Uint8Array {
  const out = writeEvidence(new ByteWriter(), evidence).byte(Number(settled));
  writeOrder(out, order);
  return out.latin1(encoding ?? '').finish();
}

export function decodeOutline(source: ByteReader): Outline {
  return {
    evidence: readEvidence(source),
    settled: source.choice([false, true]),
    order: readOrder(source),
    encoding: source.latin1() || undefined,
  };
}
