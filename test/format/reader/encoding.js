// docs/format.md, "Other encodings".
import { crc32 } from 'node:zlib';
import iconv from 'iconv-lite';

const STRAY = /(\xf1[\x80-\x83][\x80-\xbf](?![\x80-\xbf]))/;

export function inEncoding(text, { encoding, order, edits }) {
  const parts = text
    .toString('latin1')
    .split(STRAY)
    .map((part, at) => {
      const bytes = Buffer.from(part, 'latin1');
      return at % 2 === 1
        ? Buffer.of(64 * (bytes[1] & 3) + (bytes[2] & 63))
        : iconv.encode(bytes.toString(), encoding.name);
    });
  const original = Buffer.concat(parts);
  const matches =
    original.length === encoding.originalBytes && crc32(original.subarray(encoding.plainBytes)) === encoding.crc;
  if (!matches && !edits && (order.kind === 0 || order.numbered)) throw new Error('the encoded text fails its check');
  return original;
}
