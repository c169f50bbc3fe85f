// The list of a file's indexes, in its root. Each is:
//
//   | name: blob | kind: u8 | the key | page size: uint | bits, or 0: uint | packing: u8 | state: blob |
//   | the dimension file's path, or nothing: blob | if there is one: its column: blob | its fingerprint: blob |
import type { ByteReader } from '../bytes/reader.js';
import type { ByteWriter } from '../bytes/writer.js';
import { checkStored } from '../errors.js';
import type { IndexKindName } from '../index-types.js';
import { readKey, writeKey } from './stored-order.js';

/** Permanent: files hold these places. */
export const INDEX_KINDS: readonly IndexKindName[] = [
  'btree',
  'rtree',
  'bitmap',
  'bitsliced',
  'projection',
  'groupset',
  'join',
  'bitmap-join',
];
const PACKINGS = [undefined, 'gbpack', 'str'] as const;
export const MAX_INDEXES = 256;
export const INDEX_PAGE_SIZES = { least: 256, most: 1024 * 1024 };

export interface IndexSettings {
  /** The ceiling on a block's payload. One entry that needs more gets a larger block. */
  pageSize: number;
  /** For an R-tree: the bits of a lossy coordinate, and how it is bulk-loaded. */
  bits?: number;
  packing?: 'gbpack' | 'str';
}

export interface StoredReference {
  /** From the folder of the file that holds the index. */
  path: string;
  column: string;
  /** Of the dimension's rows. Empty once the index has missed a change. */
  fingerprint: string;
}

export interface StoredIndex {
  name: string;
  kind: IndexKindName;
  key: number[][];
  settings: IndexSettings;
  state: Uint8Array;
  references?: StoredReference;
}

export function writeCatalog(out: ByteWriter, indexes: readonly StoredIndex[]): void {
  out.uint(indexes.length);
  for (const { name, kind, key, settings, state, references } of indexes) {
    writeKey(out.utf8(name).byte(INDEX_KINDS.indexOf(kind)), key);
    out.uint(settings.pageSize).uint(settings.bits ?? 0);
    out.byte(PACKINGS.indexOf(settings.packing)).blob(state);
    out.utf8(references?.path ?? '');
    if (references) out.utf8(references.column).latin1(references.fingerprint);
  }
}

function readIndex(source: ByteReader): StoredIndex {
  const [name, kind, key] = [source.utf8(), source.choice(INDEX_KINDS), readKey(source)];
  const settings = {
    pageSize: source.uint(INDEX_PAGE_SIZES.most),
    bits: source.uint(64) || undefined,
    packing: source.choice(PACKINGS),
  };
  const [state, path] = [source.blob(), source.utf8()];
  const keyed = key.length > 0 && key.every((levels) => levels.length > 0);
  const sound = keyed && settings.pageSize >= INDEX_PAGE_SIZES.least && kind.endsWith('join') === (path !== '');
  checkStored(sound, 'an index is not described as its kind needs');
  const references = path === '' ? undefined : { path, column: source.utf8(), fingerprint: source.latin1() };
  return { name, kind, key, settings, state, references };
}

export function readCatalog(source: ByteReader): StoredIndex[] {
  return source.list(() => readIndex(source), MAX_INDEXES);
}
