import { FrcError } from '../../errors.js';
import { checkMemory } from '../../order/memory.js';
import type { SortOrder } from '../../order/partition.js';
import { ORDERS } from '../../store/stored-order.js';
import type { CompressOptions } from '../../types.js';

export interface SortRequest {
  /** Undefined leaves the choice to the samples. */
  order: SortOrder | undefined;
  key: readonly string[] | undefined;
  quality: boolean;
  discard: boolean;
}

/** What the options ask for, or undefined if the rows stay as they come. */
export function sortRequest({
  order,
  key,
  quality = false,
  discardOrder = false,
  memory,
}: CompressOptions): SortRequest | undefined {
  checkMemory(memory);
  if (order !== undefined && order !== 'auto' && !ORDERS.includes(order)) {
    throw new FrcError('usage', `the order must be auto or one of ${ORDERS.join(', ')}, not ${order}`);
  }
  if (key !== undefined && !Array.isArray(key)) throw new FrcError('usage', 'the key must be a list of column names');
  if (quality && !['auto', 'gbpack', undefined].includes(order)) {
    throw new FrcError('usage', `only gbpack has a quality variant, not ${order}`);
  }
  const implied = key !== undefined || discardOrder || quality;
  if (order === 'input' && implied) {
    throw new FrcError('usage', 'the input order has no key and cannot be discarded; choose another order, or none');
  }
  if (order === 'input' || (order === undefined && !implied)) return undefined;
  return { order: quality ? 'gbpack' : order === 'auto' ? undefined : order, key, quality, discard: discardOrder };
}
