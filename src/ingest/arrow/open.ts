import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ioError } from '../../io-error.js';
import { type ByteSource, fileSource, memorySource } from '../../store/source.js';
import { withTemporaryFolder } from '../../store/temporary-folder.js';
import type { Input } from '../input.js';
import type { TypedInput } from './typed-input.js';

const COPIED_BYTES = 1024 * 1024;

async function* pieces(input: Input): AsyncGenerator<Uint8Array> {
  const buffer = Buffer.allocUnsafe(COPIED_BYTES);
  for (let count = await input.read(buffer); count > 0; count = await input.read(buffer))
    yield buffer.subarray(0, count);
}

/** The footer comes last, so a pipe is saved first. The copy loses its name at once, and lasts while it is open. */
async function seekable(input: Input): Promise<ByteSource> {
  const { source } = input;
  if (source !== undefined) return typeof source === 'string' ? fileSource(source) : memorySource(source);
  return withTemporaryFolder(async (folder) => {
    const path = join(folder, 'input');
    await writeFile(path, pieces(input)).catch((error) => Promise.reject(ioError(error, folder)));
    return fileSource(path);
  });
}

/** Closing `input` closes the result too. */
export async function openTyped(input: Input): Promise<TypedInput> {
  if (input.format === 'arrow-stream') return (await import('./read.js')).readArrowStream(input);
  const bytes = await seekable(input);
  const { close } = input;
  input.close = () => close().finally(bytes.close);
  if (input.format === 'parquet') return (await import('../parquet/read.js')).readParquet(bytes);
  return (await import('./read.js')).readArrowFile(bytes);
}
