import type { FoundParts } from '../store/parts.js';
import type { Table } from '../types.js';
import { openSource } from './file-table.js';

/** Reads on the calling thread. */
export async function openParts(found: FoundParts): Promise<Table> {
  return found.single ? openSource(found.parts[0].open()) : (await import('./dataset/table.js')).openDataset(found);
}
