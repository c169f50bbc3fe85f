import { setImmediate as nextTurn } from 'node:timers/promises';
import { Heap } from '../kernels/heap.js';
import { sortBudget } from './memory.js';
import { SpillFile } from './spill-file.js';

const PAUSE_MS = 40;

/** The memory and temporary files of one sort. */
export class Workspace {
  readonly heap: Heap;
  readonly budget: number;
  /** Spill files are read and written in blocks of about this size. */
  readonly blockBytes: number;
  private readonly signal: AbortSignal | undefined;
  private readonly files = new Set<SpillFile>();
  private closedBytes = 0;
  private paused = performance.now();

  constructor(memory?: number, signal?: AbortSignal, { heap = new Heap(), budget = sortBudget(memory) } = {}) {
    this.heap = heap;
    this.budget = budget;
    this.blockBytes = Math.min(Math.floor(this.budget / 128), 256 * 1024);
    this.signal = signal;
  }

  createFile(): SpillFile {
    const file = new SpillFile();
    this.files.add(file);
    return file;
  }

  get bytesSpilled(): number {
    return [...this.files].reduce((sum, { size }) => sum + size, this.closedBytes);
  }

  closeFile(file: SpillFile): void {
    this.closedBytes += file.size;
    file.close();
    this.files.delete(file);
  }

  /** Sorting does not wait for anything, so it lets signals and timers through now and then. */
  async pause(): Promise<void> {
    if (performance.now() - this.paused < PAUSE_MS) return;
    await nextTurn();
    this.signal?.throwIfAborted();
    this.paused = performance.now();
  }

  close(): void {
    for (const file of this.files) this.closeFile(file);
  }
}
