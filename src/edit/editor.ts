// One transaction on a file. Each step appends a whole new root, so that the next reads the table as any reader would.
import type { EditOptions } from '../edit-types.js';
import { Arena } from '../kernels/arena.js';
import { Heap } from '../kernels/heap.js';
import { checkMemory } from '../order/memory.js';
import { squeeze } from '../page/squeeze.js';
import { Appender } from '../store/appender.js';
import type { BlockKind, BlockPlace } from '../store/block.js';
import type { StoredIndex } from '../store/catalog.js';
import type { Device } from '../store/device.js';
import { encodeRoot, type Root } from '../store/root.js';
import { Cursor } from '../table/cursor.js';

const BUDGET = { pages: 16 * 1024 * 1024, tables: 48 * 1024 * 1024 };

export class Editor {
  readonly appender: Appender;
  readonly device: Device;
  readonly options: EditOptions;
  readonly arena = new Arena(new Heap());
  /** On the table as the steps so far have left it. */
  cursor: Cursor;
  /** Indexes that are out of the catalog until they are built anew. */
  stale: readonly StoredIndex[] = [];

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

  /** If `work` fails, the transaction is as it was before. */
  async statement<T>(work: () => Promise<T>): Promise<T> {
    const [{ stale }, { end }] = [this, this.appender];
    try {
      return await work();
    } catch (error) {
      this.appender.rewind(end);
      this.stale = stale;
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
    return new Cursor(new Heap(), this.device, BUDGET, this.appender.end);
  }

  private reopen(): void {
    this.cursor.indexes?.close();
    this.cursor = this.openAtEnd();
  }
}
