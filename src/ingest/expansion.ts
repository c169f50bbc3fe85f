// Arrow's batches and Parquet's pages are unpacked whole, so a small one must not be able to ask for much memory.
import { Decompress, decompress } from 'fzstd';
import { FrcError } from '../errors.js';

const FREE_BYTES = 1024 ** 3;
const MAX_RATIO = 1000;
export const ZSTD_MAGIC = 0xfd2fb528;
export const RUN_BLOCK = 1;
/** As much as zstd itself takes without --long. */
export const MAX_WINDOW_BYTES = 128 * 1024 * 1024;

export function checkExpansion(part: string, packedBytes: number, bytes: number): void {
  if (bytes <= Math.max(FREE_BYTES, MAX_RATIO * packedBytes)) return;
  const limit = `over 1 GiB and over ${MAX_RATIO} times as much`;
  throw new FrcError('limit', `${part} of ${packedBytes} bytes unpacks to ${limit}; write the table in smaller ones`);
}

/** Of the fields that follow a zstd frame's flags. */
export function zstdFieldsLength(flags: number): number {
  const single = flags & 32 ? 1 : 0;
  return 1 - single + [0, 1, 2, 4][flags & 3] + [single, 2, 4, 8][flags >> 6];
}

export function readZstdFields(
  flags: number,
  fields: Uint8Array,
): { contentBytes: number | undefined; window: number; hasDictionary: boolean } {
  const windowLength = flags & 32 ? 0 : 1;
  const sizeBytes = fields.subarray(windowLength + [0, 1, 2, 4][flags & 3]);
  const size = sizeBytes.reduceRight((sum, byte) => 256 * sum + byte, 0);
  return {
    contentBytes: sizeBytes.length === 0 ? undefined : size + (sizeBytes.length === 2 ? 256 : 0),
    window: windowLength === 0 ? size : 2 ** (7 + (fields[0] >> 3)) * (8 + (fields[0] & 7)),
    hasDictionary: fields.subarray(windowLength, fields.length - sizeBytes.length).some((byte) => byte !== 0),
  };
}

function frameEnd(packed: Buffer, flags: number, blocksStart: number): number {
  for (let at = blocksStart; ; ) {
    const head = packed.readUIntLE(at, 3);
    at += 3 + (((head >> 1) & 3) === RUN_BLOCK ? 1 : head >> 3);
    if (head & 1) return at + (flags & 4);
  }
}

/** Throws as soon as the frames would give more than `most` bytes. fzstd would believe whatever they say. */
export function unzstdAtMost(packed: Buffer, most: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let room = most;
  const check = (fits: boolean): void => {
    if (!fits) throw new Error('the zstd frames do not fit their stated length');
  };
  const add = (part: Uint8Array): void => {
    room -= part.length;
    check(room >= 0);
    parts.push(part);
  };
  for (let at = 0, end = 0; at < packed.length; at = end) {
    const flags = packed[at + 4];
    const blocksStart = at + 5 + zstdFieldsLength(flags);
    const { contentBytes, window } = readZstdFields(flags, packed.subarray(at + 5, blocksStart));
    check(
      packed.readUInt32LE(at) === ZSTD_MAGIC &&
        (contentBytes === undefined ? window <= MAX_WINDOW_BYTES : contentBytes <= room),
    );
    end = frameEnd(packed, flags, blocksStart);
    if (contentBytes) add(decompress(packed.subarray(at, end)));
    else if (contentBytes === undefined) new Decompress(add).push(packed.subarray(at, end), true);
  }
  return parts.length === 1 ? parts[0] : Buffer.concat(parts);
}
