// The first block says what the table was made from. Squeezed:
//
//   | source format: u8 | level: u8 | page size: uint | extension |
//   | delimiter | quote | escape | line end: u8 | flags: u8 | width: uint |
//   | the bytes before the first row: blob | where the header starts in them: uint |
//   | names: uint | each name's length: uint | each name's place: uint, and after a 0, its bytes |
//   | unless the source is delimited text: its Arrow schema: blob | its Parquet footer, or nothing: blob |
//
// A name that the header holds as it is takes no room again: its place is 1 more than the bytes between it and the
// last such name, or the header's start. A name is UTF-8 if its bytes are valid as that, and otherwise Latin-1.
import { isUtf8 } from 'node:buffer';
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import type { Punctuation } from '../columns/punctuation.js';
import { checkStored } from '../errors.js';
import { MAX_STORED_COLUMNS } from '../page/segment-layout.js';
import type { Level, TypedFormat } from '../types.js';

const SOURCES = [undefined, 'arrow', 'arrow-stream', 'parquet'] as const;
const LEVELS = ['fast', 'default', 'best'] as const;
const LINE_ENDS = ['\n', '\r\n', '\r'] as const;
const SPACED = 1;
const RECURRING_HEADER = 2;
const QUOTED_NULLS = 4;
const BARE_ESCAPES = 8;
const MARKED_NULLS = 16;
/** What delimiter, quotes and padding may part two names. A match further on would skip the names between. */
const MAX_GAP = 64;

export interface Description {
  level: Level;
  pageSize: number;
  extension: string;
  dialect: Punctuation & { newline: (typeof LINE_ENDS)[number] };
  preamble: Uint8Array;
  headerStart: number;
  /** As the header spells them; none if there is no header. */
  names: string[];
  /** Set if the input declared its types. The rest then describes its rows as CSV. */
  typed?: { format: TypedFormat; schema: Uint8Array; footer: Uint8Array };
}

function decodeName(bytes: Buffer): string {
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function writeNames(out: ByteWriter, names: readonly string[], header: Buffer): void {
  let [end, reach] = [0, MAX_GAP];
  const placed = names.map((name) => {
    const [nearest] = [Buffer.from(name), Buffer.from(name, 'latin1')]
      .map((bytes) => ({ bytes, place: header.subarray(end, end + reach + bytes.length).indexOf(bytes) + 1 }))
      .filter(({ bytes, place }) => place > 0 && decodeName(bytes) === name)
      .sort((a, b) => a.place - b.place);
    if (nearest) [end, reach] = [end + nearest.place - 1 + nearest.bytes.length, MAX_GAP];
    else reach += 2 * Buffer.byteLength(name) + MAX_GAP;
    return nearest ?? { bytes: Buffer.from(name), place: 0 };
  });
  out.uint(names.length);
  for (const { bytes } of placed) out.uint(bytes.length);
  for (const { bytes, place } of placed) {
    out.uint(place);
    if (place === 0) out.raw(bytes);
  }
}

function readNames(source: ByteReader, header: ByteReader): string[] {
  return source
    .list(() => source.uint(), MAX_STORED_COLUMNS)
    .map((length) => {
      const place = source.uint();
      if (place === 0) return decodeName(source.raw(length));
      header.raw(place - 1);
      return decodeName(header.raw(length));
    });
}

export function encodeDescription({
  level,
  pageSize,
  extension,
  dialect,
  preamble,
  headerStart,
  names,
  typed,
}: Description): Uint8Array {
  const out = new ByteWriter()
    .byte(SOURCES.indexOf(typed?.format))
    .byte(LEVELS.indexOf(level))
    .uint(pageSize)
    .latin1(extension);
  out
    .latin1(dialect.delimiter)
    .latin1(dialect.quote)
    .latin1(dialect.escape)
    .byte(LINE_ENDS.indexOf(dialect.newline))
    .byte(
      (dialect.spaced ? SPACED : 0) |
        (dialect.header ? RECURRING_HEADER : 0) |
        (dialect.quotedNulls ? QUOTED_NULLS : 0) |
        (dialect.bareEscapes ? BARE_ESCAPES : 0) |
        (dialect.markedNulls ? MARKED_NULLS : 0),
    )
    .uint(dialect.width ?? 0);
  out.blob(preamble).uint(headerStart);
  writeNames(out, names, Buffer.from(preamble.subarray(headerStart)));
  if (typed) out.blob(typed.schema).blob(typed.footer);
  return out.finish();
}

export function decodeDescription(bytes: Uint8Array): Description {
  const source = new ByteReader(bytes);
  const character = (): string => source.raw(source.uint(1)).toString('latin1');
  const format = source.choice(SOURCES);
  const [level, pageSize, extension] = [source.choice(LEVELS), source.uint(), source.latin1()];
  checkStored(/^(\.[a-z0-9]{1,16})?$/i.test(extension), 'the stored extension is more than letters and digits');
  const marks = {
    delimiter: character(),
    quote: character(),
    escape: character(),
    newline: source.choice(LINE_ENDS),
  };
  const [flags, width] = [source.uint(2 * MARKED_NULLS - 1), source.uint(2 ** 30) || undefined];
  const preamble = source.blob();
  const headerStart = source.uint(preamble.length);
  const names = readNames(source, new ByteReader(preamble.subarray(headerStart)));
  const header =
    flags & RECURRING_HEADER
      ? Buffer.from(preamble)
          .toString('latin1', headerStart)
          .replace(/\r?\n$|\r$/, '')
      : undefined;
  const dialect = {
    ...marks,
    spaced: (flags & SPACED) !== 0,
    quotedNulls: (flags & QUOTED_NULLS) !== 0,
    bareEscapes: (flags & BARE_ESCAPES) !== 0,
    markedNulls: (flags & MARKED_NULLS) !== 0,
    width,
    header,
  };
  const typed = format && { format, schema: source.blob(), footer: source.blob() };
  return { level, pageSize, extension, dialect, preamble, headerStart, names, ...(typed && { typed }) };
}
