import { extname } from 'node:path';
import { usageError } from './failure.js';

export const FORMATS = ['csv', 'tsv', 'jsonl', 'table', 'arrow', 'arrow-stream', 'parquet'] as const;
export type Format = (typeof FORMATS)[number];

const FORMAT_OF_EXTENSION: Record<string, Format | undefined> = {
  '.csv': 'csv',
  '.tsv': 'tsv',
  '.json': 'jsonl',
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.arrow': 'arrow',
  '.feather': 'arrow',
  '.ipc': 'arrow',
  '.arrows': 'arrow-stream',
  '.parquet': 'parquet',
};
const UNWRITTEN_EXTENSIONS = ['.xlsx', '.gz', '.zst', '.frpage'];

/** An output named like the original keeps the original's own dialect. */
export function impliedFormat(command: string, output: string, originalExtension?: string): Format | undefined {
  const extension = extname(output).toLowerCase();
  if (extension === originalExtension?.toLowerCase()) return undefined;
  if (UNWRITTEN_EXTENSIONS.includes(extension)) {
    throw usageError(`${output}: ${command} does not write ${extension} files; the formats are ${FORMATS.join(', ')}`);
  }
  return FORMAT_OF_EXTENSION[extension];
}
