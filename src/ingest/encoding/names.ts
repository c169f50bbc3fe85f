import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';

export const UTF_8 = 'utf-8';
export const UNIT_ENCODINGS = ['utf-16le', 'utf-16be', 'utf-32le', 'utf-32be'];
export const DOUBLE_BYTE_ENCODINGS = ['shift_jis', 'euc-jp', 'gbk', 'big5', 'euc-kr'];

/** Permanent: files hold these names. */
export const ENCODINGS = [
  UTF_8,
  ...UNIT_ENCODINGS,
  ...DOUBLE_BYTE_ENCODINGS,
  ...[874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`),
  ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 13, 14, 15, 16].map((part) => `iso-8859-${part}`),
  ...['cp437', 'cp850', 'cp852', 'cp866', 'koi8-r', 'koi8-u', 'macintosh'],
];

const plain = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '')
    .replace(/^(windows|win)(?=\d)/, 'cp');

const ALIASES = {
  [UTF_8]: ['ascii', 'usascii', 'utf8sig', 'utf8bom'],
  'utf-16le': ['utf16', 'ucs2'],
  'utf-32le': ['utf32'],
  'iso-8859-1': ['latin1'],
  'iso-8859-2': ['latin2'],
  'iso-8859-15': ['latin9'],
  shift_jis: ['sjis', 'cp932'],
  gbk: ['gb2312', 'gb18030', 'cp936'],
  big5: ['cp950'],
  'euc-kr': ['cp949'],
  macintosh: ['macroman'],
};

export function findEncoding(name: string): string | undefined {
  const wanted = plain(name);
  const aliased = Object.entries(ALIASES).find(([, aliases]) => aliases.includes(wanted));
  return aliased?.[0] ?? ENCODINGS.find((known) => plain(known) === wanted);
}

export function checkEncoding(name: string): string {
  const encoding = findEncoding(String(name));
  if (encoding !== undefined) return encoding;
  throw new FrcError(
    'usage',
    `"${printable(String(name))}" is not an encoding that frc knows; give utf-8, utf-16le, utf-16be, latin1, windows-1250 to windows-1258, iso-8859-N, ${DOUBLE_BYTE_ENCODINGS.join(', ')} or another from docs/input.md`,
  );
}
