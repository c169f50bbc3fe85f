import { FrcError } from '../../../errors.js';
import { kindsOf } from '../../plan/nodes.js';
import { Scanner } from '../../scan/scanner.js';
import { pack, unpack } from '../../vectors/packed.js';
import type { Batch, Kind, Memory } from '../../vectors/vector.js';
import type { Context } from '../context.js';
import type { Stage } from '../stages.js';
import { enlist } from './enlist.js';
import type { Helper } from './helper.js';
import { COUNTER, claim, type Job, MAX_UNREAD_BYTES, type Report, weightOf } from './task.js';

export interface Delivery extends Batch {
  /** Its rows are groups that another thread made. */
  isGrouped?: boolean;
}

/** Helpers are called once the rest of a scan seems to take longer than this. */
const WORTH_HELP_MS = 12;

/**
 * Runs a scan and its stages on this thread, and on others if it takes long. This thread never waits while there is a
 * morsel to claim, so a helper that is slow to start costs nothing.
 */
export class Exchange {
  private readonly context: Context;
  private readonly job: Job;
  private readonly stage: Stage;
  private readonly scanner: Scanner;
  private readonly counters: Int32Array;
  private readonly kinds: Kind[];
  private readonly started = performance.now();
  private memory: Memory | undefined;
  private helpers: Helper[] | undefined;
  /** The morsels that are delivered. If order counts, they are the first. */
  private finished = 0;
  private own: { morsel: number; batches: Iterator<Batch> } | undefined;
  /** What this thread made before its turn. */
  private readonly early: Report[] = [];
  private earlyBytes = 0;
  private wake = (): void => {};

  constructor(context: Context, job: Job, stage: Stage) {
    this.context = context;
    this.job = job;
    this.stage = stage;
    this.scanner = new Scanner(context, job.order);
    this.counters = new Int32Array(new SharedArrayBuffer(4 * (COUNTER.unread + context.session.limits.threads)));
    this.kinds = kindsOf((job.grouping ?? job.stages.at(-1)?.plan ?? job.order.scan).columns);
    context.keep(this);
  }

  async *deliveries(): AsyncGenerator<Delivery> {
    const { session } = this.context;
    while (this.finished < this.job.morsels.length || this.helpers?.some(({ isBusy }) => isBusy)) {
      this.considerHelp();
      const helper = this.helpers?.find((other) => this.isDue(other.peek()));
      let batch: Delivery | undefined;
      if (helper) batch = this.receive(helper.take(), helper);
      else if (this.isDue(this.early[0])) batch = this.receive(this.early.shift() as Report);
      else if (this.earlyBytes < MAX_UNREAD_BYTES && (this.own || (await this.claimMorsel()))) batch = this.step();
      else await session.meter.waiting(this.news());
      if (batch?.rows) yield batch;
      await session.pause();
    }
  }

  close(): void {
    Atomics.store(this.counters, COUNTER.stopped, 1);
    Atomics.store(this.counters, COUNTER.nextMorsel, this.job.morsels.length);
    for (const helper of this.helpers?.splice(0) ?? []) helper.close();
  }

  private isDue(report: Pick<Report, 'morsel'> | undefined): boolean {
    return report !== undefined && (this.job.grouping !== undefined || report.morsel <= this.finished);
  }

  private considerHelp(): void {
    const { finished, context, job } = this;
    if (this.helpers) return;
    const ahead = ((performance.now() - this.started) / finished) * (job.morsels.length - finished);
    if (context.session.limits.offloadRows || (finished > 0 && ahead > WORTH_HELP_MS))
      this.helpers = enlist(context, job, this.counters, () => this.wake());
  }

  private async claimMorsel(): Promise<boolean> {
    const { morsels, order } = this.job;
    const { limits, meter } = this.context.session;
    const morsel = limits.offloadRows && this.helpers?.length ? Infinity : claim(this.counters);
    if (morsel >= morsels.length) return false;
    const [scanned, stage] = [meter.each(order.scan.id, await this.scanner.read(morsels[morsel])), this.stage];
    function* batches(): Generator<Batch> {
      for (const batch of scanned) yield* stage(batch);
    }
    this.own = { morsel, batches: batches() };
    return true;
  }

  private scratch(): Memory {
    this.memory ??= this.context.memory();
    this.memory.reset();
    return this.memory;
  }

  private step(): Batch | undefined {
    const { morsel, batches } = this.own as NonNullable<Exchange['own']>;
    const { value, done } = batches.next();
    if (done) {
      this.own = undefined;
      this.early.push({ morsel, isLast: true });
    } else if (this.isDue({ morsel })) return value;
    else if (value.rows > 0) {
      const rows = pack(this.scratch(), value);
      this.early.push({ morsel, rows });
      this.earlyBytes += weightOf(rows);
    }
    return undefined;
  }

  private receive({ rows, entries = [], isLast, totals, failure }: Report, helper?: Helper): Delivery | undefined {
    const { meter, database } = this.context.session;
    if (failure) throw failure.kind ? new FrcError(failure.kind, failure.error.message) : failure.error;
    if (isLast) this.finished++;
    if (totals) {
      meter.add(totals.tallies);
      database.counted.pagesRead += totals.reads.pagesRead;
      database.counted.bytesRead += totals.reads.bytesRead;
    }
    if (rows === undefined) return undefined;
    if (helper)
      return {
        ...helper.unpack(this.scratch(), rows, entries, this.kinds),
        isGrouped: this.job.grouping !== undefined,
      };
    this.earlyBytes -= weightOf(rows);
    return unpack(this.scratch(), rows, this.kinds);
  }

  private async news(): Promise<void> {
    const helpers = this.helpers ?? [];
    if (helpers.some((helper) => this.isDue(helper.peek()))) return;
    // A thread that has ended and left no report has either sent its all, or died.
    const isGone = (helper: Helper): boolean => helper.hasEnded && helper.peek() === undefined;
    if (helpers.every(({ hasEnded }) => hasEnded) || helpers.some((helper) => helper.isBusy && isGone(helper)))
      throw new FrcError('limit', 'a thread ended before its work was done; try more memory, or one thread');
    for (const { port } of helpers) port.ref();
    await new Promise<void>((resolve) => {
      this.wake = resolve;
    });
    for (const { port } of helpers) port.unref();
  }
}
