import { writeOutput } from './store/output.js';
import { openOneSource } from './store/parts.js';
import { openSource } from './table/open.js';
import type { DecompressOptions } from './types.js';

/** Restores the original bytes. A file appears at `output` only once it is complete; a stream is left open. */
export async function decompress(
  input: string | Uint8Array,
  output: string | NodeJS.WritableStream,
  { threads, memory, overwrite, onProgress, signal }: DecompressOptions = {},
): Promise<{ bytes: number }> {
  const source = await openOneSource(input);
  const table = openSource(source);
  try {
    return await writeOutput(output, { overwrite, signal, mode: source.file?.mode }, async (write) => {
      let bytes = 0;
      for await (const chunk of table.extract({ threads, memory })) {
        await write(chunk);
        bytes += chunk.length;
        onProgress?.(bytes);
      }
      return { bytes };
    });
  } finally {
    await table.close();
  }
}
