// Bulk loading, a level at a time: order the entries by their centres, and fill nodes greedily.
import type { KeyColumn } from '../../order/keys.js';
import { Partitioner, type Strip } from '../../order/partition.js';
import type { RowList } from '../../order/row-list.js';
import type { IndexedTable, WritingContext } from '../kind.js';
import { centreOf, type Entry, emptyBox, frameOf, type Span, widen } from './box.js';
import { entriesOf } from './coordinates.js';
import { linkOf } from './node.js';
import { type Draft, encodeNode, entryBits, fits, headBytes, MIN_ENTRIES, type Outline } from './node-writer.js';
import { type Batches, batchesOf, sortEntries } from './records.js';
import type { Link, Shape } from './shape.js';

/** The partitioner measures no frame on floats, and goes by the bits that it is told. */
const CENTRE: KeyColumn = {
  column: 0,
  reading: { type: 'float', scale: 0, long: false, dayFirst: false, decimalComma: false },
};

/** The outline of a node that would hold the entries added so far. */
class Tally implements Outline {
  readonly level: number;
  readonly frame: Span[];
  count = 0;
  pointerRange = 0;
  longest = 0;
  private least = Infinity;
  private greatest = 0;

  constructor({ integral }: Shape, level: number) {
    this.level = level;
    this.frame = emptyBox(integral.length);
  }

  add({ box, pointer, length }: Entry): void {
    widen(this.frame, box);
    this.count++;
    this.least = Math.min(this.least, pointer);
    this.greatest = Math.max(this.greatest, pointer);
    this.pointerRange = this.greatest - this.least;
    this.longest = Math.max(this.longest, length);
  }
}

/** Returns the node's entry for its parent. */
export function writeNode(context: WritingContext, shape: Shape, draft: Draft): Entry {
  const { offset, length } = context.write(encodeNode(shape, draft));
  return { box: draft.frame, pointer: offset, length };
}

function stripsOf(
  { workspace, settings }: WritingContext,
  shape: Shape,
  rows: RowList,
  all: Outline,
): AsyncIterable<Strip> {
  const otherBits = Math.max(entryBits(shape, all), 1);
  return new Partitioner(workspace, {
    order: settings.packing ?? 'gbpack',
    quality: false,
    dimensions: shape.dimensions.map(() => [CENTRE]),
    dimensionBits: shape.dimensions.map(() => 0),
    otherBits,
    pageSize: Math.max(shape.pageSize - headBytes(shape), (MIN_ENTRIES * otherBits) / 8),
  }).strips(rows);
}

/** Writes a level's nodes, and gives the entries of the next. */
async function* packLevel(context: WritingContext, shape: Shape, rows: RowList, all: Outline): AsyncGenerator<Entry[]> {
  const { level } = all;
  let entries: Entry[] = [];
  let tally = new Tally(shape, level);
  const finishNode = (): Entry => {
    const parent = writeNode(context, shape, { level, frame: frameOf(entries), entries, changes: 0 });
    [entries, tally] = [[], new Tally(shape, level)];
    return parent;
  };
  const fill = (batch: readonly Entry[]): Entry[] => {
    const parents: Entry[] = [];
    for (const entry of batch) {
      tally.add(entry);
      if (!fits(shape, tally)) {
        parents.push(finishNode());
        tally.add(entry);
      }
      entries.push(entry);
    }
    return parents;
  };
  for await (const strip of stripsOf(context, shape, rows, all)) {
    if (strip.startsPage && entries.length >= MIN_ENTRIES) yield [finishNode()];
    for (const batch of batchesOf(context.workspace, strip.rows)) {
      yield fill(batch);
      await context.workspace.pause();
    }
  }
  if (entries.length > 0) yield [finishNode()];
}

export function* tableEntries(table: IndexedTable, shape: Shape): Generator<Entry[]> {
  for (const batch of table.batches()) yield entriesOf(shape, batch);
}

async function* tallied(batches: Batches, tally: Tally): AsyncGenerator<readonly Entry[]> {
  for await (const entries of batches) {
    for (const entry of entries) tally.add(entry);
    yield entries;
  }
}

/** Builds the levels from `level` up, given that level's entries. Returns the root, unless there are none. */
export async function bulkLoad(
  context: WritingContext,
  shape: Shape,
  batches: Batches,
  level = 0,
): Promise<Link | undefined> {
  const { workspace } = context;
  const centres = shape.dimensions.map((columns) => (entry: Entry) => centreOf(entry.box, columns));
  const all = new Tally(shape, level);
  const { rows, release } = await sortEntries(workspace, tallied(batches, all), centres);
  try {
    if (rows.count === 0) return undefined;
    if (rows.count > 1 || level === 0)
      return await bulkLoad(context, shape, packLevel(context, shape, rows, all), level + 1);
    const [[root]] = batchesOf(workspace, rows);
    return linkOf(root, level - 1);
  } finally {
    release();
  }
}
