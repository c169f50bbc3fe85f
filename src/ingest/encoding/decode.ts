// Gives any input as UTF-8. ASCII is the same in most encodings, so the choice waits for the first other byte.
import { isAscii } from 'node:buffer';
import { crc32 } from 'node:zlib';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import type { Transcoding } from '../../store/transcoding.js';
import { type ByteFeed, peek, prepend, unpackedFeed } from '../byte-feed.js';
import type { Input } from '../input.js';
import { detectEncoding, markedEncoding, unmarkedUtf16 } from './detect.js';
import { checkEncoding, UTF_8 } from './names.js';
import { createTranscoder, unitWidth } from './transcoder.js';

const HEAD_BYTES = 4096;
const WINDOW_BYTES = 128 * 1024;
const PIECE_BYTES = 1024 * 1024;

/** What has become of the input so far. */
export interface Decoding extends Transcoding {
  /** The bytes that it has given as UTF-8. */
  textBytes: number;
  /** Neither the user nor a byte-order mark named the encoding. */
  guessed: boolean;
}

export interface TextInput extends Input {
  /** Undefined while the text is the input's own bytes. */
  decoding(): Decoding | undefined;
  /** About how much of the input gave this much text. */
  originalLength(textBytes: number): number;
}

async function* decodeRest(
  source: ByteFeed,
  decoding: Decoding,
  name: string,
  reordered: boolean,
): AsyncGenerator<Uint8Array> {
  const decode = await createTranscoder(decoding.encoding, 'toUtf8');
  const buffer = Buffer.allocUnsafe(PIECE_BYTES);
  for (let last = false; !last; ) {
    const piece = buffer.subarray(0, await source.read(buffer));
    last = piece.length < PIECE_BYTES;
    const text = decode(piece, last);
    if (piece.length > 0) decoding.crc = crc32(piece, decoding.crc);
    decoding.originalBytes += piece.length;
    decoding.textBytes += text.length;
    // Anywhere but at the end, half a character would shift all those after it.
    if (reordered && decoding.originalBytes % unitWidth(decoding.encoding) !== 0) {
      const cause = `it ends in the middle of a ${decoding.encoding} character, so its order cannot be discarded`;
      throw new FrcError('truncated', `${printable(name)}: ${cause}`);
    }
    yield text;
  }
}

/** The encoding as far as the user and the first bytes settle it. "utf-16" leaves the order to the bytes. */
function openingEncoding(head: Uint8Array, given: string | undefined): string | undefined {
  const found = markedEncoding(head) ?? unmarkedUtf16(head);
  if (given === undefined) return found;
  const encoding = checkEncoding(given);
  const ordered = /e$/i.test(given) || unitWidth(encoding) === 1;
  return !ordered && found !== undefined && unitWidth(found) === unitWidth(encoding) ? found : encoding;
}

/** `reordered` says that the rows will not come back in their order. */
export async function decodeInput(input: Input, given: string | undefined, reordered = false): Promise<TextInput> {
  let { head, feed } = await peek(input, HEAD_BYTES);
  let encoding = openingEncoding(head, given);
  let decoding: Decoding | undefined;
  let plainBytes = 0;
  let settled = false;

  const settle = (chosen: string, guessed: boolean): void => {
    settled = true;
    if (chosen === UTF_8) return;
    decoding = { encoding: chosen, plainBytes, originalBytes: plainBytes, textBytes: plainBytes, crc: 0, guessed };
    feed = unpackedFeed(feed, decodeRest(feed, decoding, input.name, reordered));
  };
  if (encoding === UTF_8 || unitWidth(encoding ?? UTF_8) > 1) settle(encoding ?? UTF_8, false);

  async function read(target: Uint8Array): Promise<number> {
    const count = await feed.read(target);
    if (settled) return count;
    let plain = 0;
    while (plain < count && isAscii(target.subarray(plain, Math.min(plain + WINDOW_BYTES, count))))
      plain += WINDOW_BYTES;
    for (plain = Math.min(plain, count); plain < count && target[plain] < 128; ) plain++;
    plainBytes += plain;
    if (plain === count) return count;
    ({ head, feed } = await peek(prepend(Buffer.from(target.subarray(plain, count)), feed), WINDOW_BYTES));
    encoding ??= await detectEncoding(Buffer.from(head));
    settle(encoding, given === undefined);
    return plain + (await feed.read(target.subarray(plain)));
  }
  const originalLength = (textBytes: number): number =>
    decoding?.textBytes ? Math.round(textBytes * (decoding.originalBytes / decoding.textBytes)) : textBytes;
  return { ...input, read, close: () => feed.close(), decoding: () => decoding, originalLength };
}
