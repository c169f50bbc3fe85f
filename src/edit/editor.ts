// One transaction on a file. Each step appends a whole new root, so that the next reads the table as any reader would.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EditOptions } from '../edit-types.js';
import { Heap } from '../kernels/heap.js';
import { checkMemory } from '../order/memory.js';
import { squeeze } from '../page/squeeze.js';
import { Appender } from '../store/appender.js';
import type { BlockKind, BlockPlace } from '../store/block.js';
import type { StoredIndex } from '../store/catalog.js';
import type { Device } from '../store/device.js';
import { encodeRoot, type Root } from '../store/root.js';
import { Cursor } from '../table/cursor.js';
import { Bench } from './spelling/split-lines.js';

export const EDIT_BUDGET = { pages: 16 * 1024 * 1024, tables: 48 * 1024 * 1024 };
const PAUSE_MS = 40;
const SPENT_HEAP_BYTES = 32 * 1024 * 1024;

export class Editor {
  readonly appender: Appender;
  readonly device: Device;
  readonly options: EditOptions;
  readonly bench = new Bench();
  readonly arena = this.bench.arena;
  /** On the table as the steps so far have left it. */
  cursor: Cursor;
  /** Indexes that are out of the catalog until they are built anew. */
  stale: readonly StoredIndex[] = [];
  /** Appended lines that are checked, and not yet in pages. */
  waiting: (readonly string[])[] = [];
  waitingBytes = 0;
  private heap = new Heap();
  private paused = performance.now();

  constructor(device: Device, options: EditOptions) {
    checkMemory(options.memory);
    this.device = device;
    this.options = options;
    this.appender = new Appender(device);
    this.cursor = this.openAtEnd();
  }

  get path(): string {
    return this.device.name;
  }

  get root(): Root {
    return this.cursor.file.root;
  }

  appendSqueezed(kind: BlockKind, payload: Uint8Array): BlockPlace {
    return this.appender.block(kind, squeeze(this.arena, payload, { level: 'default' }));
  }

  publish(changes: Partial<Root>): void {
    this.options.signal?.throwIfAborted();
    this.appender.appendRoot(squeeze(this.arena, encodeRoot({ ...this.root, ...changes }), { level: 'default' }));
    this.reopen();
  }

  wait(lines: readonly string[]): void {
    this.waiting.push(lines);
    for (const { length } of lines) this.waitingBytes += length;
  }

  /** Lets signals and timers through now and then. */
  async pause(): Promise<void> {
    if (performance.now() - this.paused < PAUSE_MS) return;
    await nextTurn();
    this.options.signal?.throwIfAborted();
    this.paused = performance.now();
  }

  /** If `work` fails, the transaction is as it was before. */
  async statement<T>(work: () => Promise<T>): Promise<T> {
    const [{ stale, waiting, waitingBytes }, { end }] = [this, this.appender];
    const { length } = waiting;
    try {
      return await work();
    } catch (error) {
      this.appender.rewind(end);
      Object.assign(this, { stale, waiting: waiting.slice(0, length), waitingBytes });
      this.reopen();
      throw error;
    }
  }

  commit(): void {
    this.options.signal?.throwIfAborted();
    this.appender.commit();
  }

  close(): void {
    this.cursor.indexes?.close();
    this.appender.close();
  }

  private openAtEnd(): Cursor {
    // A cursor never gives its memory back, and a new heap for each would cost more than a small change.
    if (this.heap.u8.length > SPENT_HEAP_BYTES) this.heap = new Heap();
    return new Cursor(this.heap, this.device, EDIT_BUDGET, this.appender.end);
  }

  private reopen(): void {
    this.cursor.indexes?.close();
    this.cursor = this.openAtEnd();
  }
}
