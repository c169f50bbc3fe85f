// Helper threads outlive their query for a moment, since starting one takes longer than many a scan.
import type { Worker } from 'node:worker_threads';
import { kernelModule } from '../../../kernels/heap.js';
import { startThread } from '../../../start-thread.js';

const IDLE_MS = 3000;
const idle = new Map<Worker, NodeJS.Timeout>();
const ended = new WeakSet<Worker>();

function start(): Worker {
  const worker = startThread(new URL('./worker.js', import.meta.url), kernelModule());
  const forget = (): void => {
    ended.add(worker);
    idle.delete(worker);
  };
  // A scan learns of a failure when the worker's port closes.
  worker.on('error', forget).on('exit', forget).unref();
  return worker;
}

export function borrowWorker(): Worker {
  for (const [worker, timer] of idle) {
    clearTimeout(timer);
    idle.delete(worker);
    return worker;
  }
  return start();
}

export function returnWorker(worker: Worker): void {
  if (ended.has(worker)) return;
  const retire = (): void => {
    idle.delete(worker);
    void worker.terminate();
  };
  idle.set(worker, setTimeout(retire, IDLE_MS).unref());
}

/** Lets threads start while the query is parsed and planned. */
export function warmUp(count: number): void {
  while (idle.size < count) returnWorker(start());
}
