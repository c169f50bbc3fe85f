// The tables that kernels/assembly/csv/transcode.ts takes, from iconv-lite. Each is the other's exact inverse.
import iconv from 'iconv-lite';
import { DOUBLE_BYTE_ENCODINGS } from './names.js';

const REPLACEMENT = 0xfffd;
/** Two bytes that belong together, but whose character would not give them back. */
const STRAY_PAIR = 0xffff;
const LINE_FEED = 10;

export interface CodePage {
  characters: Uint16Array;
  bytes: Uint16Array;
}

function listCodes(encoding: string): number[] {
  const high = Array.from({ length: 128 }, (_, at) => 128 + at);
  if (!DOUBLE_BYTE_ENCODINGS.includes(encoding)) return high;
  return [...high, ...high.flatMap((lead) => Array.from({ length: 191 }, (_, at) => (lead << 8) | (64 + at)))];
}

export function codePage(encoding: string): CodePage {
  const codes = listCodes(encoding);
  // A line for each code, so that one call converts them all.
  const lines = Buffer.from(
    codes.flatMap((code) => (code > 255 ? [code >> 8, code & 255, LINE_FEED] : [code, LINE_FEED])),
  );
  const decoded = iconv.decode(lines, encoding).split('\n');
  const encoded = iconv.encode(decoded.join('\n'), encoding).toString('latin1').split('\n');
  const page = { characters: new Uint16Array(65_536), bytes: new Uint16Array(65_536) };
  codes.forEach((code, at) => {
    const character = decoded[at].charCodeAt(0);
    if ([...decoded[at]].length !== 1 || character === REPLACEMENT) return;
    // Where several codes share a character, it goes to the one that the encoding writes.
    const written =
      encoded[at] === (code > 255 ? String.fromCharCode(code >> 8, code & 255) : String.fromCharCode(code));
    if (written && decoded[at].length === 1 && character >= 128) {
      page.characters[code] = character;
      page.bytes[character] = code;
    } else if (code > 255) page.characters[code] = STRAY_PAIR;
  });
  return page;
}
