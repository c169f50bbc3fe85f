import { MAX_OPEN_PARTS } from '../database.js';
import type { PlanOf } from '../plan/nodes.js';
import { guideOf, listMorsels, type Morsel } from '../scan/morsels.js';
import type { Sieve } from '../scan/sieve.js';
import type { Batch, Batches } from '../vectors/vector.js';
import type { Context } from './context.js';
import { compileStages, type StageOrder } from './stages.js';
import { type Delivery, Exchange } from './threads/exchange.js';

interface ScanSource {
  scan: PlanOf<'scan'>;
  sieves: readonly Sieve[];
}

/** A source, and the stages that its rows pass through. It owns its context. */
export interface Pipeline {
  context: Context;
  source: ScanSource | Batches | Iterable<Batch>;
  stages: StageOrder[];
}

async function* scanned(
  { context, stages }: Pipeline,
  { scan, sieves }: ScanSource,
  grouping?: PlanOf<'group'>,
): AsyncGenerator<Delivery> {
  const { session } = context;
  const { database, meter } = session;
  const condition = guideOf(
    scan,
    sieves.filter(({ isStrict }) => isStrict),
  );
  const order = { scan, condition, guide: guideOf(scan, sieves), sieves: sieves.flatMap(({ bits }) => bits ?? []) };
  const parts = [...database.parts[scan.table].keys()];
  const stage = compileStages(context, stages);
  for (let first = 0; first < parts.length; first += MAX_OPEN_PARTS) {
    const wave = parts.slice(first, first + MAX_OPEN_PARTS);
    const own = context.child();
    own.keep({ close: database.hold(scan.table, wave) });
    const morsels: Morsel[][] = [];
    const before = meter.switchTo(scan.id);
    for (const part of wave) morsels.push(await listMorsels(session, scan, sieves, part));
    meter.switchTo(before);
    yield* new Exchange(own, { order, morsels: morsels.flat(), stages, grouping }, stage).deliveries();
    own.close();
  }
}

/** Runs a pipeline. Rows keep their order, unless they go to a `grouping`, which other threads may begin. */
export async function* flow(pipeline: Pipeline, grouping?: PlanOf<'group'>): AsyncGenerator<Delivery> {
  const { context, source, stages } = pipeline;
  try {
    if ('scan' in source) return yield* scanned(pipeline, source, grouping);
    const stage = compileStages(context, stages);
    for await (const batch of source) {
      for (const output of stage(batch)) {
        if (output.rows > 0) yield output;
        await context.session.pause();
      }
    }
  } finally {
    context.close();
  }
}
