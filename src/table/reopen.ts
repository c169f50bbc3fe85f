import type { Heap } from '../kernels/heap.js';
import type { CacheBudget } from '../store/file-reader.js';
import { remoteSource } from '../store/remote/source.js';
import { descriptorSource } from '../store/source.js';
import { Cursor, type CursorHandle } from './cursor.js';

/** Another thread's view of what a cursor reads. The file stays that cursor's to close. */
export function reopenCursor(heap: Heap, { source, end, evidence }: CursorHandle, budget: CacheBudget): Cursor {
  const opened = 'address' in source ? remoteSource(source) : descriptorSource(source.descriptor, source.name);
  return new Cursor(heap, opened, budget, end, evidence);
}
