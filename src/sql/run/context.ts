import { setImmediate as nextTurn } from 'node:timers/promises';
import { FrcError } from '../../errors.js';
import { Heap } from '../../kernels/heap.js';
import { SpillFile } from '../../order/spill-file.js';
import { Workspace } from '../../order/workspace.js';
import type { Database } from '../database.js';
import { Fetcher } from '../scan/fetcher.js';
import { Dictionary } from '../vectors/dictionary.js';
import { Memory } from '../vectors/vector.js';
import { Meter } from './meter.js';

export interface Limits {
  memory: number;
  threads: number;
  signal?: AbortSignal;
  /** For tests: the least rows in a thread's piece of a scan. The main thread then leaves every piece to the others. */
  offloadRows?: number;
}

const PAUSE_MS = 40;
/** An operator may always use this much, so that it gets on. */
const LEAST_SHARE = 16 * 1024;

/** What the operators of one query share on one thread. */
export class Session {
  readonly database: Database;
  readonly limits: Limits;
  readonly meter = new Meter();
  readonly root: Context;
  readonly dictionary: Dictionary;
  readonly fetcher: Fetcher;
  /** The part of the memory that no operator has reserved. */
  free: number;
  private isClosed = false;
  private readonly readsBefore: Database['counted'];
  private finalReads: Database['counted'] | undefined;
  private paused = performance.now();

  constructor(heap: Heap, database: Database, limits: Limits) {
    this.database = database;
    this.readsBefore = database.reads;
    this.limits = limits;
    this.free = limits.memory;
    this.root = new Context(this, heap);
    this.dictionary = new Dictionary(this.root.heap);
    this.fetcher = new Fetcher(this.root);
  }

  checkOpen(): void {
    if (this.isClosed) throw new FrcError('usage', 'the query has been closed');
  }

  /** The database may serve other queries before and after. */
  get reads(): Database['counted'] {
    const [{ pagesRead, bytesRead }, before] = [this.finalReads ?? this.database.reads, this.readsBefore];
    return { pagesRead: pagesRead - before.pagesRead, bytesRead: bytesRead - before.bytesRead };
  }

  close(keepsDatabase = false): void {
    const isHandedOn = this.finalReads !== undefined;
    this.isClosed = true;
    this.root.close();
    if (keepsDatabase) this.finalReads = this.database.reads;
    else if (!isHandedOn) this.database.close();
  }

  /** Operators wait for nothing, so they let signals and timers through now and then. */
  async pause(): Promise<void> {
    if (performance.now() - this.paused >= PAUSE_MS) {
      await this.meter.waiting(nextTurn());
      this.paused = performance.now();
    }
    this.limits.signal?.throwIfAborted();
    this.checkOpen();
  }
}

/** The memory and temporary files of some operators, which are given back together. */
export class Context {
  readonly session: Session;
  readonly heap: Heap;
  private readonly held = new Set<{ close(): void }>();
  private readonly parent: Context | undefined;
  private reserved = 0;

  constructor(session: Session, heap: Heap, parent?: Context) {
    this.session = session;
    this.heap = new Heap(heap);
    this.parent = parent;
  }

  /** What one operator may hold: half of what is free, since those before and after it need some too. */
  get share(): number {
    return Math.max(this.session.free / 2, LEAST_SHARE);
  }

  child(): Context {
    return this.keep(new Context(this.session, this.heap, this));
  }

  memory(): Memory {
    return new Memory(this.heap);
  }

  reserve(bytes: number): number {
    this.reserved += bytes;
    this.session.free -= bytes;
    return bytes;
  }

  /** It is closed with the context. */
  keep<T extends { close(): void }>(resource: T): T {
    this.held.add(resource);
    return resource;
  }

  spillFile(): SpillFile {
    return this.keep(new SpillFile());
  }

  workspace(budget: number): Workspace {
    return this.keep(new Workspace(undefined, this.session.limits.signal, { heap: this.heap, budget }));
  }

  close(): void {
    for (const resource of [...this.held].reverse()) resource.close();
    this.held.clear();
    this.reserve(-this.reserved);
    this.heap.vacate();
    this.parent?.held.delete(this);
  }
}
