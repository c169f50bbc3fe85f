import { isRemote } from './address.js';
import { writeOutput } from './store/output.js';
import { permissionsOf } from './store/parts.js';
import { REUSE_CHUNKS } from './table/extract.js';
import { open } from './table/open.js';
import type { DecompressOptions, Table, TableInput } from './types.js';

export function restore(
  table: Table,
  output: string | NodeJS.WritableStream,
  { threads, memory, overwrite, onProgress, signal, mode }: DecompressOptions & { mode: number | undefined },
): Promise<{ bytes: number }> {
  return writeOutput(output, { overwrite, signal, mode }, async (write) => {
    let bytes = 0;
    const options = { threads, memory, [REUSE_CHUNKS]: true };
    for await (const chunk of table.extract(options)) {
      await write(chunk);
      bytes += chunk.length;
      onProgress?.(bytes);
    }
    return { bytes };
  });
}

/** Restores the original bytes. A file appears at `output` only once it is complete; a stream is left open. */
export async function decompress(
  input: TableInput,
  output: string | NodeJS.WritableStream,
  options: DecompressOptions = {},
): Promise<{ bytes: number }> {
  const table = await (isRemote(input)
    ? (await import('./table/hosted/table.js')).openHosted(input, options.signal)
    : open(input));
  try {
    return await restore(table, output, { ...options, mode: permissionsOf(input) });
  } finally {
    await table.close();
  }
}
