// The compressed buffers of a record batch:  | unpacked length, or -1 if it is stored: i64 | LZ4 or zstd frames |
import { checkArrow } from '../../arrow/malformed.js';
import { bufferOf } from '../../arrow/plain.js';
import { FrcError } from '../../errors.js';
import type { Arena } from '../../kernels/arena.js';
import { unzstdAtMost } from '../expansion.js';
import { xxHash32 } from './xxhash32.js';

const LZ4 = { magic: 0x184d2204, blockChecksum: 16, contentSize: 8, contentChecksum: 4, dictionary: 1 };
/** How far back a match may reach. */
const LZ4_WINDOW = 64 * 1024;
const LZ4_MAX_BLOCK = 4 * 1024 * 1024;
/** What a byte can unpack to at most, with LZ4 and with zstd. */
const MAX_RATIOS = [256, 44_000];
export const MAX_BUFFER_BYTES = 2 ** 32 - 1;

/** Returns how many bytes it wrote. */
function unpackLz4(arena: Arena, packed: Buffer, target: Uint8Array): number {
  const room = Math.min(target.length, LZ4_MAX_BLOCK);
  const out = arena.allocate(LZ4_WINDOW + room) + LZ4_WINDOW;
  let [at, done] = [0, 0];
  const take = (length: number): Buffer => {
    checkArrow(at + length <= packed.length, 'an LZ4 frame ends early');
    at += length;
    return packed.subarray(at - length, at);
  };
  const checkSum = (bytes: Uint8Array): void =>
    checkArrow(take(4).readInt32LE() === xxHash32(bytes), 'an LZ4 frame fails its checksum');
  while (at < packed.length) {
    const frameStart = done;
    checkArrow(take(4).readUInt32LE() === LZ4.magic, 'a buffer is not an LZ4 frame');
    const [flags] = take(2);
    take((flags & LZ4.contentSize ? 8 : 0) + (flags & LZ4.dictionary ? 4 : 0) + 1);
    for (let head = take(4).readInt32LE(); head !== 0; head = take(4).readInt32LE()) {
      let block = take(head & 0x7fffffff);
      if (flags & LZ4.blockChecksum) checkSum(block);
      if (head > 0) {
        const history = target.subarray(Math.max(done - LZ4_WINDOW, 0), done);
        const end = arena.scoped((scratch) => {
          const start = scratch.copyIn(block);
          arena.heap.u8.set(history, out - history.length);
          return arena.kernels.unpackLz4Block(start, start + block.length, out - history.length, out, out + room);
        });
        checkArrow(end !== 0, 'an LZ4 block does not unpack');
        block = arena.heap.view(out, end - out);
      }
      checkArrow(done + block.length <= target.length, 'a buffer unpacks to more than its stated length');
      target.set(block, done);
      done += block.length;
    }
    if (flags & LZ4.contentChecksum) checkSum(target.subarray(frameStart, done));
  }
  return done;
}

function unpackZstd(packed: Buffer, length: number): Uint8Array {
  try {
    return unzstdAtMost(packed, length);
  } catch (cause) {
    throw new FrcError('corrupt', 'the Arrow data is malformed: a zstd buffer does not unpack', { cause });
  }
}

/** As a compressed buffer states it. */
export function unpackedLength(stored: Uint8Array): number {
  return stored.length < 8 ? 0 : Math.max(Number(bufferOf(stored).readBigInt64LE()), stored.length - 8);
}

export function unpackBuffer(arena: Arena, codec: number, stored: Uint8Array): Uint8Array {
  if (stored.length === 0) return stored;
  if (!(codec in MAX_RATIOS)) throw new FrcError('unsupported', `frc does not know Arrow's compression ${codec}`);
  checkArrow(stored.length >= 8, 'a compressed buffer has no length');
  const length = Number(bufferOf(stored).readBigInt64LE());
  const packed = bufferOf(stored.subarray(8));
  if (length === -1) return packed;
  const most = Math.min(packed.length * MAX_RATIOS[codec], MAX_BUFFER_BYTES);
  checkArrow(length >= 0 && length <= most, `a buffer of ${packed.length} bytes cannot unpack to ${length}`);
  let bytes: Uint8Array = new Uint8Array(codec === 0 ? length : 0);
  if (codec === 0)
    bytes = bytes.subarray(
      0,
      arena.scoped((scratch) => unpackLz4(scratch, packed, bytes)),
    );
  else bytes = unpackZstd(packed, length);
  checkArrow(bytes.length === length, `a buffer unpacks to ${bytes.length} bytes, not ${length}`);
  return bytes;
}
