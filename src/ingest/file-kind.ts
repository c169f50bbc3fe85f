import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import type { TypedFormat } from '../types.js';

/** How much of a file's start tells its kind. A ZIP's first entries name the program that wrote it. */
export const SIGNATURE_BYTES = 4096;

const SAVE_AS_CSV = 'save the sheet as CSV and compress that';
const UNPACK = 'unpack it and compress the table inside';
const TABLES_ONLY = 'frc compresses tables: delimited text such as CSV, Arrow and Parquet';
const pipeFrom = (command: string) => `unpack it first, or run: ${command} FILE | frc compress - -o OUT.frpage`;

// Signatures match the bytes as Latin-1. Each demands bytes that text lacks, since a table may start with any
// letters. The first match wins.
const KINDS: readonly (readonly [signature: string, kind: string, advice: string])[] = [
  ['\x89FRPG\r\n\x1a', 'a .frpage file already', 'frc decompress restores it'],
  ['PK\x03\x04.*xl/(workbook|worksheets|_rels|styles|theme)', 'an Excel workbook', SAVE_AS_CSV],
  ['PK\x03\x04.*opendocument\\.spreadsheet', 'an OpenDocument spreadsheet', SAVE_AS_CSV],
  ['PK\x03\x04.*\\[Content_Types]\\.xml', 'an Excel workbook or another Office file', SAVE_AS_CSV],
  ['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1', 'an Excel 97-2003 workbook or another Office file', SAVE_AS_CSV],
  ['PK(\x03\x04.\0|\x05\x06\0\0|\x07\x08PK)', 'a ZIP archive', UNPACK],
  ['.{257}ustar(\x0000|  \0)', 'a tar archive', UNPACK],
  ['7z\xbc\xaf\x27\x1c', 'a 7-Zip archive', UNPACK],
  ['Rar!\x1a\x07[\0\x01]', 'a RAR archive', UNPACK],
  ['\xfd7zXZ\0', 'compressed with xz', pipeFrom('xz -dc')],
  ['BZh[1-9](1AY&SY.{0,32}[\0-\x08]|\x17rE8P\x90)', 'compressed with bzip2', pipeFrom('bzip2 -dc')],
  ['[(]\xb5/\xfd.{0,64}[\0-\x08]', 'compressed with zstd', pipeFrom('zstd -dc')],
  ['\x04\x22\x4d\x18', 'compressed with LZ4', pipeFrom('lz4 -dc')],
  ['\x1f\x8b\x08', 'gzipped twice', pipeFrom('gzip -dc')],
  ['\x89PNG\r\n\x1a\n', 'a PNG image', TABLES_ONLY],
  ['\xff\xd8\xff[\xc0-\xfe].{0,64}[\0-\x08]', 'a JPEG image', TABLES_ONLY],
  ['GIF8[79]a.{0,7}[\0-\x08]', 'a GIF image', TABLES_ONLY],
  ['BM.{4}\0{4}.{4}[\x0c\x28\x34\x38\x40\x6c\x7c]\0{3}', 'a BMP image', TABLES_ONLY],
  ['(II\\*\0.{3}[\0-\x08]|MM\0\\*[\0-\x08])', 'a TIFF image', TABLES_ONLY],
  ['RIFF.{3}[\0-\x08]WEBP', 'a WebP image', TABLES_ONLY],
  ['\0\0\0.ftyp(hei[cx]|mif1|avif)', 'a HEIF or AVIF image', TABLES_ONLY],
  ['%PDF-\\d\\.\\d *[\r\n].{0,1024}?\\d \\d+ obj', 'a PDF document', TABLES_ONLY],
  ['SQLite format 3\0', 'an SQLite database', 'export a table as CSV, as with sqlite3 -csv -header'],
  ['FEA1\0{4}', 'a Feather file of version 1', 'save it again as version 2, as pyarrow does by default'],
  ['PARE.{0,256}[\0-\x08]', 'an encrypted Parquet file', 'decrypt it first'],
];

/** Throws if `head`, the start of the input called `name`, is of a known kind that is not delimited text. */
export function refuseKnownBinary(head: Uint8Array, name: string): void {
  const text = Buffer.from(head.subarray(0, SIGNATURE_BYTES)).toString('latin1');
  for (const [signature, kind, advice] of KINDS) {
    if (new RegExp(`^${signature}`, 's').test(text)) {
      throw new FrcError('unsupported', `${printable(name)}: this is ${kind}; ${advice}`);
    }
  }
}

export const TYPED_EXTENSIONS = { arrow: '.arrow', 'arrow-stream': '.arrows', parquet: '.parquet' };

const TYPED_SIGNATURES: readonly (readonly [signature: string, format: TypedFormat])[] = [
  ['ARROW1\0', 'arrow'],
  ['\xff{4}...\0[\x04-\x40]\0\0\0', 'arrow-stream'],
  ['PAR1[\x15\x19]', 'parquet'],
];

/** Undefined unless `head` starts a file that declares its types. */
export function typedFormatOf(head: Uint8Array): TypedFormat | undefined {
  const text = Buffer.from(head.subarray(0, 16)).toString('latin1');
  return TYPED_SIGNATURES.find(([signature]) => new RegExp(`^${signature}`, 's').test(text))?.[1];
}
