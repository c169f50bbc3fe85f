// What the main thread and its helpers say to each other. Each claims the next morsel for itself, in shared memory.
import type { MessagePort } from 'node:worker_threads';
import type { FrcErrorKind } from '../../../errors.js';
import type { CursorHandle } from '../../../table/cursor.js';
import type { Database } from '../../database.js';
import type { PlanOf } from '../../plan/nodes.js';
import type { Morsel } from '../../scan/morsels.js';
import type { ScanOrder } from '../../scan/scanner.js';
import type { Packed } from '../../vectors/packed.js';
import type { RowStore } from '../../vectors/row-store.js';
import type { Tally } from '../meter.js';
import type { StageOrder } from '../stages.js';

export interface Job<Rows = RowStore> {
  order: ScanOrder;
  morsels: Morsel[];
  stages: StageOrder<Rows>[];
  /** A helper groups its rows, and sends the groups. */
  grouping: PlanOf<'group'> | undefined;
}

/** Places in the shared counters. From `unread` on, each helper has one for the bytes that it sent and are not yet taken. */
export const COUNTER = { nextMorsel: 0, stopped: 1, unread: 2 };
/** A thread that is this far ahead waits. */
export const MAX_UNREAD_BYTES = 8 * 1024 * 1024;

export interface Task extends Job<Packed[]> {
  counters: Int32Array;
  helper: number;
  port: MessagePort;
  memory: number;
  parts: Database['parts'];
  /** By `table part`. */
  handles: Map<string, CursorHandle>;
  /** The dictionary that the built rows' codes are of. */
  entries: Packed[];
}

export interface Report {
  /** The number of morsels, for what follows the last. */
  morsel: number;
  rows?: Packed;
  /** Those that the helper's dictionary gained since its last report. */
  entries?: Packed[];
  /** Nothing more of this morsel follows. */
  isLast?: boolean;
  totals?: { tallies: Map<number, Tally>; reads: Database['counted'] };
  failure?: { error: Error; kind: FrcErrorKind | undefined };
}

/** What a report counts for, even if its rows have no columns. */
export const weightOf = ({ length }: Packed): number => length + 256;

export function claim(counters: Int32Array): number {
  return Atomics.add(counters, COUNTER.nextMorsel, 1);
}
