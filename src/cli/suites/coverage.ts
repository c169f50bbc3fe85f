import type { Coverage } from '../../bench/first-segment.js';
import { counted, formatBytes } from '../quantities.js';

export function describeCoverage({ rows, sampledBytes, whole }: Coverage): string {
  return `${whole ? 'The whole table' : 'The start of the table'}: ${counted(rows, 'row')}, ${formatBytes(sampledBytes)}`;
}
