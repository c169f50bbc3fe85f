import { FrcError } from '../errors.js';
import type { IndexKindName, IndexOptions } from '../index-types.js';
import { printable } from '../printable.js';
import { INDEX_KINDS, INDEX_PAGE_SIZES, type IndexSettings } from '../store/catalog.js';

export const DEFAULT_INDEX_PAGE_SIZE = 4096;
const MAX_NAME_LENGTH = 200;

function check(condition: boolean, message: string): void {
  if (!condition) throw new FrcError('usage', message);
}

/** Refuses what is wrong whatever the table. */
export function checkIndexOptions({ key, kind, name, pageSize, packing }: IndexOptions): void {
  const { least, most } = INDEX_PAGE_SIZES;
  check(Array.isArray(key) && key.every((column) => typeof column === 'string'), 'a key is a list of column names');
  check(
    kind === undefined || INDEX_KINDS.includes(kind),
    `the kind must be one of ${INDEX_KINDS.join(', ')}, not ${printable(String(kind))}`,
  );
  check(
    name === undefined || (typeof name === 'string' && name !== '' && name.length <= MAX_NAME_LENGTH),
    `an index's name must have 1 to ${MAX_NAME_LENGTH} characters`,
  );
  check(
    pageSize === undefined || (Number.isInteger(pageSize) && pageSize >= least && pageSize <= most),
    `an index's page size must be from ${least} bytes to 1M, not ${pageSize}`,
  );
  check([undefined, 'gbpack', 'str'].includes(packing), `the packing must be gbpack or str, not ${packing}`);
}

export function settingsFor(kind: IndexKindName, options: IndexOptions): IndexSettings {
  const { pageSize = DEFAULT_INDEX_PAGE_SIZE, bits, packing, references } = options;
  check(kind === 'rtree' || (bits ?? packing) === undefined, `bits and packing are for an rtree, not for ${kind}`);
  check(bits === undefined || (Number.isInteger(bits) && bits > 0), `the bits must be a whole number, not ${bits}`);
  if (kind.endsWith('join')) check(references !== undefined, `a ${kind} index needs --references DIM.frpage:COLUMN`);
  else check(references === undefined, `--references is for a join or bitmap-join index, not for ${kind}`);
  return { pageSize, bits, packing };
}
