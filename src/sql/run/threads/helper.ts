import { MessageChannel, type MessagePort, receiveMessageOnPort, type Worker } from 'node:worker_threads';
import { type Packed, unpack } from '../../vectors/packed.js';
import { RowStore } from '../../vectors/row-store.js';
import { type Batch, KIND, type Kind, type Memory } from '../../vectors/vector.js';
import type { Context } from '../context.js';
import { borrowWorker, returnWorker } from './pool.js';
import { COUNTER, type Report, type Task, weightOf } from './task.js';

/** The main thread's end of one helper's work on a scan. */
export class Helper {
  /** It has taken a morsel, and has not yet sent its totals. */
  isBusy = false;
  hasEnded = false;
  readonly port: MessagePort;
  private readonly context: Context;
  private readonly task: Pick<Task, 'counters' | 'helper'>;
  private readonly worker: Worker = borrowWorker();
  private readonly reports: Report[] = [];
  /** For each code of the helper's dictionary, that of this thread's. */
  private readonly codes: RowStore;

  /** `wake` is called when there is news. */
  constructor(context: Context, task: Omit<Task, 'port'>, wake: () => void) {
    const { port1, port2 } = new MessageChannel();
    this.context = context;
    this.task = { counters: task.counters, helper: task.helper };
    this.port = port1;
    port1.on('message', (report: Report) => {
      this.reports.push(report);
      wake();
    });
    port1.on('close', () => {
      this.hasEnded = true;
      wake();
    });
    port1.unref();
    this.worker.postMessage({ ...task, port: port2 }, [port2]);
    const known = task.entries.reduce((sum, { rows }) => sum + rows, 0);
    this.codes = new RowStore(context.heap, [KIND.code]);
    this.codes.reserve(known);
    context.heap.kernels.cellsOfIndexes(0, known, 0, this.codes.vectors[0].values);
    context.heap.kernels.fillBytes(this.codes.vectors[0].gaps, known, 0);
    this.codes.rows = known;
  }

  peek(): Report | undefined {
    const received = this.reports.length === 0 && !this.hasEnded ? receiveMessageOnPort(this.port) : undefined;
    if (received) this.reports.push(received.message);
    return this.reports[0];
  }

  take(): Report {
    const report = this.reports.shift() as Report;
    const { counters, helper } = this.task;
    this.isBusy = report.totals === undefined;
    if (report.rows) {
      Atomics.sub(counters, COUNTER.unread + helper, weightOf(report.rows));
      Atomics.notify(counters, COUNTER.unread + helper);
    }
    return report;
  }

  /** The rows of a report, with this thread's codes. */
  unpack(memory: Memory, packed: Packed, entries: readonly Packed[], kinds: readonly Kind[]): Batch {
    const { codes } = this;
    for (const added of entries) {
      const [texts] = unpack(memory, added, [KIND.text]).vectors;
      codes.append({ rows: added.rows, vectors: [this.context.session.dictionary.encode(memory, texts, added.rows)] });
    }
    const { rows, vectors } = unpack(memory, packed, kinds);
    return {
      rows,
      vectors: vectors.map((vector) =>
        vector.kind === KIND.code
          ? memory.pick(codes.vectors[0], memory.indexes(vector, rows, codes.rows), rows)
          : vector,
      ),
    };
  }

  close(): void {
    const { counters, helper } = this.task;
    Atomics.store(counters, COUNTER.unread + helper, -(2 ** 30));
    Atomics.notify(counters, COUNTER.unread + helper);
    this.port.close();
    returnWorker(this.worker);
  }
}
