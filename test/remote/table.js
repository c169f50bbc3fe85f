import { createHash } from 'node:crypto';
import { csvOf, pack } from '../support/files.js';

/** Its hashes do not compress, so the file is far longer than the two ends that opening fetches. */
export async function hashedTable(rows, options = {}, salt = '') {
  const id = Array.from({ length: rows }, (_, row) => row);
  const hash = id.map((row) => createHash('sha512').update(`${salt}${row}`).digest('base64url'));
  const text = csvOf({ id, hash, city: id.map((row) => ['Oslo', 'Lima', 'Pune'][row % 3]) });
  const { file } = await pack(text, { level: 'fast', segmentBytes: 256 * 1024, ...options });
  return { text, file, hash };
}
