import { FrcError } from '../errors.js';
import { Heap } from '../kernels/heap.js';
import { inFile } from '../store/failure.js';
import { findParts } from '../store/parts.js';
import type { ByteSource } from '../store/source.js';
import type { Table, TableInput } from '../types.js';
import { Cursor } from './cursor.js';
import { FileTable } from './file-table.js';

const MIB = 1024 * 1024;
const CACHE_BUDGET = { pages: 64 * MIB, tables: 96 * MIB };

export function openSource(source: ByteSource): Table {
  try {
    return new FileTable(new Cursor(new Heap(), source, CACHE_BUDGET));
  } catch (error) {
    source.close();
    throw inFile(error, source.name);
  }
}

/** Opens a `.frpage` file, or its bytes. Only its two ends are read until rows are asked for. */
export async function open(input: TableInput): Promise<Table> {
  const found = await findParts(input);
  if (!found.single) throw new FrcError('unsupported', `${found.name}: is not one file`);
  return openSource(found.parts[0].open());
}
