// The first block says what the table was made from. Squeezed:
//
//   | source format: u8, 0 for delimited text | level: u8 | page size: uint | extension |
//   | delimiter | quote | escape | spaced: u8 | line end |
//   | the bytes before the first row: blob | where the header starts in them: uint |
//   | names: uint | each name's length: uint | each name, and the delimiter after it |
//
// The names stand as they do in the header, so that squeezing stores them once.
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import type { Punctuation } from '../columns/punctuation.js';
import { checkStored } from '../errors.js';
import type { Level } from '../types.js';

const LEVELS = ['fast', 'default', 'best'] as const;
const LINE_ENDS = ['\n', '\r\n', '\r'] as const;

export interface Description {
  level: Level;
  pageSize: number;
  extension: string;
  dialect: Punctuation & { newline: (typeof LINE_ENDS)[number] };
  preamble: Uint8Array;
  headerStart: number;
  /** As the header spells them; none if there is no header. */
  names: string[];
}

export function encodeDescription({
  level,
  pageSize,
  extension,
  dialect,
  preamble,
  headerStart,
  names,
}: Description): Uint8Array {
  const out = new ByteWriter().byte(0).byte(LEVELS.indexOf(level)).uint(pageSize).latin1(extension);
  out
    .latin1(dialect.delimiter)
    .latin1(dialect.quote)
    .latin1(dialect.escape)
    .byte(Number(dialect.spaced))
    .byte(LINE_ENDS.indexOf(dialect.newline));
  out.blob(preamble).uint(headerStart).uint(names.length);
  for (const name of names) out.uint(Buffer.byteLength(name));
  for (const name of names) out.raw(Buffer.from(name + dialect.delimiter));
  return out.finish();
}

export function decodeDescription(bytes: Uint8Array): Description {
  const source = new ByteReader(bytes);
  const character = (): string => source.raw(source.uint(1)).toString('latin1');
  source.choice(['delimited text']);
  const [level, pageSize, extension] = [source.choice(LEVELS), source.uint(), source.latin1()];
  checkStored(/^(\.[a-z0-9]{1,16})?$/i.test(extension), 'the stored extension is more than letters and digits');
  const dialect = {
    delimiter: character(),
    quote: character(),
    escape: character(),
    spaced: source.choice([false, true]),
    newline: source.choice(LINE_ENDS),
  };
  const preamble = source.blob();
  const headerStart = source.uint(preamble.length);
  const names = source
    .list(() => source.uint())
    .map((length) => source.raw(length + dialect.delimiter.length).toString('utf8', 0, length));
  return { level, pageSize, extension, dialect, preamble, headerStart, names };
}
