import { statSync } from 'node:fs';
import { join } from 'node:path';
import { isAddress, shownName } from '../address.js';
import { compress } from '../compress.js';
import { FrcError } from '../errors.js';
import { Heap } from '../kernels/heap.js';
import { printable } from '../printable.js';
import { MAGIC } from '../store/envelope.js';
import { inFile } from '../store/failure.js';
import { openRemote } from '../store/remote/source.js';
import { fileSource, readRange } from '../store/source.js';
import { withTemporaryFolder } from '../store/temporary-folder.js';
import { Cursor } from '../table/cursor.js';
import type { TextOptions } from '../types.js';

const BUDGET = { pages: 64 * 1024 * 1024, tables: 96 * 1024 * 1024 };

/** A pipe must not be opened twice. What cannot be read is left for `compress` to explain. */
function isPacked(path: string): boolean {
  try {
    if (!statSync(path).isFile()) return false;
    const source = fileSource(path);
    try {
      return readRange(source, 0, Math.min(MAGIC.length, source.size)).equals(MAGIC);
    } finally {
      source.close();
    }
  } catch {
    return false;
  }
}

/** Opens a `.frpage` file, or any other table by way of a temporary one. */
export async function withCursor<T>(
  path: string,
  { signal, ...text }: TextOptions & { signal?: AbortSignal },
  use: (cursor: Cursor) => Promise<T>,
): Promise<T> {
  async function read(packed: string): Promise<T> {
    const source = isAddress(packed) ? openRemote(packed) : fileSource(packed);
    try {
      return await use(new Cursor(new Heap(), source, BUDGET));
    } catch (error) {
      throw inFile(error, shownName(path));
    } finally {
      source.close();
    }
  }

  if (!isAddress(path) && !isPacked(path)) {
    return withTemporaryFolder(async (folder) => {
      const packed = join(folder, 'table.frpage');
      await compress(path, packed, { ...text, signal, level: 'fast' });
      return read(packed);
    });
  }
  if (Object.values(text).some((value) => value !== undefined))
    throw new FrcError(
      'usage',
      `${printable(shownName(path))}: is a .frpage file, so the options for reading text do not apply`,
    );
  return read(path);
}
