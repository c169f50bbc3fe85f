import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { shownName } from '../../address.js';
import { inFile } from '../failure.js';
import { writeOutput } from '../output.js';
import { type ByteSource, fileSource } from '../source.js';
import { withTemporaryFolder } from '../temporary-folder.js';
import { fetchRange, fetchStart } from './ranges.js';
import { patienceFor } from './source.js';

const RANGE_BYTES = 2 * 1024 * 1024;
const RANGES_AT_ONCE = 8;

/** A nameless copy under TMPDIR, for work that passes over a whole file several times. */
export function download(address: string): Promise<ByteSource> {
  const name = shownName(address);
  const link = { id: randomUUID(), address, ...patienceFor(address) };
  const fail = (error: unknown) => Promise.reject(inFile(error, name));
  return withTemporaryFolder(async (folder) => {
    const path = join(folder, 'copy.frpage');
    await writeOutput(path, {}, async (write) => {
      const { bytes, ...version } = await fetchStart(link, RANGE_BYTES).catch(fail);
      await write(bytes);
      for (let at = bytes.length; at < version.size; ) {
        const ranges: Promise<Buffer>[] = [];
        for (; ranges.length < RANGES_AT_ONCE && at < version.size; at += RANGE_BYTES)
          ranges.push(fetchRange({ ...link, ...version }, at, Math.min(at + RANGE_BYTES, version.size)));
        for (const range of await Promise.all(ranges).catch(fail)) await write(range);
      }
    });
    return { ...fileSource(path), name, file: undefined };
  });
}
