import { parentPort, workerData } from 'node:worker_threads';
import { FrcError } from '../../../errors.js';
import { Heap } from '../../../kernels/heap.js';
import type { CursorHandle } from '../../../table/cursor.js';
import { reopenCursor } from '../../../table/reopen.js';
import { Database, type OpenCursor } from '../../database.js';
import { kindsOf } from '../../plan/nodes.js';
import { Scanner } from '../../scan/scanner.js';
import { pack, unpack } from '../../vectors/packed.js';
import { RowStore } from '../../vectors/row-store.js';
import { type Batch, KIND } from '../../vectors/vector.js';
import { Session } from '../context.js';
import { Groups } from '../groups.js';
import { compileStages, type StageOrder } from '../stages.js';
import { COUNTER, claim, MAX_UNREAD_BYTES, type Report, type Task, weightOf } from './task.js';

const heap = new Heap(workerData as WebAssembly.Module);

class Helping {
  private readonly task: Task;
  private readonly session: Session;
  private readonly memory;
  private entriesSent = 0;
  /** What a failure is reported under. */
  private morsel: number | undefined;

  constructor(task: Task) {
    const openCursor: OpenCursor = (table, part, own, budget) =>
      reopenCursor(own, task.handles.get(`${table} ${part}`) as CursorHandle, budget);
    this.task = task;
    this.session = new Session(heap, new Database(heap, task.parts, openCursor, false), {
      memory: task.memory,
      threads: 1,
    });
    this.memory = this.session.root.memory();
  }

  private get isStopped(): boolean {
    return Atomics.load(this.task.counters, COUNTER.stopped) !== 0;
  }

  async run(): Promise<void> {
    const { session, task } = this;
    try {
      await this.work();
    } catch (error) {
      const failure = { error: error as Error, kind: error instanceof FrcError ? error.kind : undefined };
      task.port.postMessage({ morsel: this.morsel ?? -1, failure } satisfies Report);
    } finally {
      session.close();
    }
  }

  private loadStages(): StageOrder[] {
    const { memory, session, task } = this;
    for (const packed of task.entries) {
      memory.reset();
      session.dictionary.encode(memory, unpack(memory, packed, [KIND.text]).vectors[0], packed.rows);
    }
    this.entriesSent = session.dictionary.rows;
    return task.stages.map((order) => {
      if (order.built === undefined) return order;
      const kinds = kindsOf(order.plan.built.columns);
      const built = new RowStore(session.root.heap, kinds);
      built.reserve(order.built.reduce((sum, { rows }) => sum + rows, 0));
      for (const packed of order.built.splice(0)) {
        memory.reset();
        built.append(unpack(memory, packed, kinds));
      }
      return { plan: order.plan, built };
    });
  }

  private async work(): Promise<void> {
    const { morsels, grouping, order, counters } = this.task;
    const { root, meter, database } = this.session;
    const [scanner, stage] = [new Scanner(root, order), compileStages(root, this.loadStages())];
    const groups = grouping && new Groups(root, grouping);
    for (let morsel = claim(counters); morsel < morsels.length; morsel = claim(counters)) {
      this.morsel = morsel;
      for (const scanned of meter.each(order.scan.id, await scanner.read(morsels[morsel]))) {
        for (const batch of stage(scanned)) {
          if (this.isStopped) return;
          if (batch.rows === 0) continue;
          if (!groups || !grouping) this.send(morsel, batch);
          else meter.timed(grouping.id, () => groups.add(batch));
          if (groups && groups.bytes > root.share) for (const partial of groups.drain()) this.send(morsel, partial);
        }
      }
      this.task.port.postMessage({ morsel, isLast: true } satisfies Report);
    }
    if (this.morsel === undefined) return;
    this.morsel = morsels.length;
    for (const partial of groups?.drain() ?? []) this.send(morsels.length, partial);
    this.task.port.postMessage({
      morsel: morsels.length,
      totals: { tallies: meter.tallies, reads: database.reads },
    } satisfies Report);
  }

  private send(morsel: number, batch: Batch): void {
    const { counters, helper, port } = this.task;
    const { memory } = this;
    const { dictionary } = this.session;
    const place = COUNTER.unread + helper;
    for (let unread = Atomics.load(counters, place); unread > MAX_UNREAD_BYTES; unread = Atomics.load(counters, place))
      Atomics.wait(counters, place, unread);
    memory.reset();
    const entries = Array.from(dictionary.batches(this.entriesSent), (added) => pack(memory, added));
    const rows = pack(memory, batch);
    this.entriesSent = dictionary.rows;
    Atomics.add(counters, place, weightOf(rows));
    port.postMessage({ morsel, rows, entries } satisfies Report, [rows.bytes.buffer as ArrayBuffer]);
  }
}

let queue = Promise.resolve();
parentPort?.on('message', (task: Task) => {
  queue = queue.then(async () => {
    // By the time that a thread has started, the others may have done it all.
    if (Atomics.load(task.counters, COUNTER.nextMorsel) < task.morsels.length) await new Helping(task).run();
    task.port.close();
  });
});
