import { isRemote } from '../address.js';
import { findParts } from '../store/parts.js';
import type { Table, TableInput } from '../types.js';
import { openParts } from './open-found.js';

/** Opens a `.frpage` file, local or remote, or a dataset of them. Only their ends are read until rows are asked for. */
export async function open(input: TableInput): Promise<Table> {
  return isRemote(input) ? (await import('./hosted/table.js')).openHosted(input) : openParts(findParts(input));
}
