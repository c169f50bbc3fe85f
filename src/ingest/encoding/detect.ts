// Tells a text's encoding from its bytes. A wrong guess shows wrong letters, and still restores exactly.
import { isUtf8 } from 'node:buffer';
import { deflateRawSync } from 'node:zlib';
import { looksBinary } from '../csv/sniff.js';
import { findEncoding, UTF_8 } from './names.js';

const MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
  ['efbbbf', UTF_8],
];
const WESTERN = 'windows-1252';
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
const SIGN = /[\x80\x84\x85\x91-\x97\x99\xa0-\xa3\xa5\xa7\xa9-\xab\xae\xb0-\xb5\xb7\xba-\xbf]/.source;
const LETTER = /[\x8a\x8c\x8e\x9a\x9c\x9e\xc0-\xff]/.source;
/** In Western text, signs and accented letters come one or two at a time. */
const WESTERN_RUN = new RegExp(`^(${SIGN}|${LETTER}){1,2}$|^${SIGN}${LETTER}${SIGN}$`);
const WESTERN_SHARE = 0.9;
/** Below either of these, chardet is guessing. */
const LEAST_HIGH_BYTES = 6;
const LEAST_CONFIDENCE = 20;
const JAPANESE = /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]/g;
const MAX_WORDS = 2000;

/** The encoding that a byte-order mark declares. */
export function markedEncoding(head: Uint8Array): string | undefined {
  const start = Buffer.from(head.subarray(0, 4)).toString('hex');
  return MARKS.find(([mark]) => start.startsWith(mark))?.[1];
}

/** UTF-16 with no mark: delimiters, digits and line ends have their zero byte always on one side. */
export function unmarkedUtf16(head: Uint8Array): string | undefined {
  const isAscii = (low: number, high: number): boolean => high === 0 && low >= 9 && low < 127;
  const counts = { little: 0, big: 0, empty: 0 };
  for (let at = 0; at + 1 < head.length; at += 2) {
    counts.little += Number(isAscii(head[at], head[at + 1]));
    counts.big += Number(isAscii(head[at + 1], head[at]));
    counts.empty += Number(head[at] < 9 && head[at + 1] === 0);
  }
  const [most, least] = [Math.max(counts.little, counts.big), Math.min(counts.little, counts.big)];
  if (most < Math.max(3, head.length / 12) || 8 * (least + counts.empty) > most) return undefined;
  return counts.little > counts.big ? 'utf-16le' : 'utf-16be';
}

/** Kana, and the commoner kanji, start with bytes that no other code page of two bytes uses much. */
async function isShiftJis(words: Buffer): Promise<boolean> {
  const { default: iconv } = await import('iconv-lite');
  const text = iconv.decode(words, 'shift_jis');
  const others = text.replace(JAPANESE, '').replace(/[ -~]/g, '');
  const leads = words.toString('latin1').match(/[\x81-\x98][\x40-\xfc]/g)?.length ?? 0;
  const letters = text.match(JAPANESE)?.length ?? 0;
  return !others.includes('\ufffd') && others.length <= letters && leads >= letters / 2;
}

/** Bytes that resist deflate are no text, and would only grow as UTF-8. */
function isNoise(window: Buffer): boolean {
  return window.length >= 1024 && deflateRawSync(window, { level: 1 }).length > 0.85 * window.length;
}

/** `window` starts at a text's first byte that is not ASCII. */
export async function detectEncoding(window: Buffer): Promise<string> {
  if (isUtf8(window) || looksBinary(window)) return UTF_8;
  const text = window.toString('latin1');
  const strays = text.replace(UTF8_SEQUENCE, '').match(/[\x80-\xff]/g)?.length ?? 0;
  // UTF-8 with a few stray bytes, or cut inside a character.
  if (strays <= (text.match(UTF8_SEQUENCE)?.length ?? 0) || isNoise(window)) return UTF_8;

  const runs = text.match(/[\x80-\xff]+/g) ?? [];
  const words = text.split(/[\0-\x3f]+/).filter((word) => /[\x80-\xff]/.test(word));
  const sample = Buffer.from(words.slice(0, MAX_WORDS).join(' '), 'latin1');
  if (runs.filter((run) => WESTERN_RUN.test(run)).length >= WESTERN_SHARE * runs.length) return WESTERN;
  if (await isShiftJis(sample)) return 'shift_jis';
  if (runs.join('').length < LEAST_HIGH_BYTES) return WESTERN;
  const { analyse } = await import('chardet');
  const [best] = analyse(sample).filter(
    ({ name, confidence }) => confidence >= LEAST_CONFIDENCE && !/^UTF|8859-1$|2022/.test(name),
  );
  return findEncoding(best?.name ?? WESTERN) ?? WESTERN;
}
