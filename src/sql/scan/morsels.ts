// Cuts a scan into pieces for threads, after indexes and bisection have ruled out what they can.

import { placesOf } from '../../indexes/plan.js';
import type { RowSet } from '../../indexes/row-set.js';
import { junction } from '../../query/conditions.js';
import type { Expression } from '../../query/expression.js';
import { filterOf } from '../../query/filter.js';
import { BY } from '../../store/file-reader.js';
import { ascendingColumns } from '../../store/stored-order.js';
import { overlap, type RowRange } from '../../table/selection.js';
import { loadIndexSearch } from '../index-modules.js';
import { joinIndexesIn } from '../plan/attributes.js';
import type { PlanOf } from '../plan/nodes.js';
import type { Session } from '../run/context.js';
import { MAX_GAP } from './gatherer.js';
import { Part } from './part.js';
import type { Sieve } from './sieve.js';

export interface Morsel {
  part: number;
  ranges: RowRange[];
  /** An index chose the rows. Bounds would seldom rule out a page of theirs. */
  scattered: boolean;
}

const MORSEL_ROWS = 24_000;
/** What starting a range costs, in rows. */
const RANGE_ROWS = 400;

/** The scan's own condition, and those that joins hint at. */
export function guideOf(scan: PlanOf<'scan'>, sieves: readonly Sieve[]): Expression | undefined {
  const parts = [scan.condition, ...sieves.map(({ hint }) => hint)].filter((part) => part !== undefined);
  return parts.length > 0 ? junction('and', parts) : undefined;
}

function shared(left: readonly RowRange[], right: readonly RowRange[]): RowRange[] {
  const ranges: RowRange[] = [];
  for (let [one, other] = [0, 0]; one < left.length && other < right.length; ) {
    const range = overlap(left[one], right[other]);
    if (range.start < range.end) ranges.push(range);
    if (left[one].end < right[other].end) one++;
    else other++;
  }
  return ranges;
}

async function search({ cursor }: Part, condition: Expression, used: Set<string>): Promise<Omit<Morsel, 'part'>> {
  const sortedBy = ascendingColumns(cursor.file.order);
  const bisect = (): RowRange => {
    if (sortedBy.length === 0) return { start: 0, end: cursor.file.rowCount };
    const filter = filterOf(cursor, condition);
    const range = filter.narrow(sortedBy);
    filter.release();
    return range;
  };
  if (cursor.file.root.indexes.length === 0) return { ranges: [bisect()], scattered: false };
  const { prepareSearch } = await loadIndexSearch();
  const found = (await prepareSearch(cursor, condition))(bisect);
  for (const name of cursor.indexes?.used ?? []) used.add(name);
  return found ?? { ranges: [bisect()], scattered: false };
}

async function candidates(part: Part, guide: Expression | undefined, sieves: readonly Sieve[], used: Set<string>) {
  const { file } = part.cursor;
  const all = { ranges: [{ start: 0, end: file.rowCount }], scattered: false };
  const found = guide && file.rowCount > 0 ? await search(part, part.stored(guide), used) : all;
  let rows: RowSet | undefined;
  for (const sieve of sieves) {
    if (sieve.rows === undefined) continue;
    const own = await sieve.rows.find(part);
    rows = rows?.and(own) ?? own;
    used.add(sieve.rows.index);
  }
  if (rows === undefined) return found;
  const { ranges } = placesOf({ names: [], columns: [], rows: rows.size, run: () => rows }, file.ids, MAX_GAP);
  return { ranges: shared(found.ranges, ranges), scattered: true };
}

/** A morsel ends where a segment does, so that only one thread reads its header. */
export async function listMorsels(
  session: Session,
  scan: PlanOf<'scan'>,
  sieves: readonly Sieve[],
  number: number,
): Promise<Morsel[]> {
  const part = new Part(session.database, scan.table, number);
  const { offloadRows } = session.limits;
  const morsels: Morsel[] = [];
  const { indexes } = session.meter.of(scan.id);
  for (const name of joinIndexesIn(scan.columns)) indexes.add(name);
  try {
    const { ranges, scattered } = await candidates(part, guideOf(scan, sieves), sieves, indexes);
    let [work, limit] = [Infinity, 0];
    for (const { start, end } of ranges) {
      for (let row = start; row < end; row = Math.min(end, limit)) {
        if (row >= limit) {
          const { starts, weights } = part.cursor.file.directories.find(BY.row, row);
          limit = Math.min(starts[BY.row] + weights[BY.row], row + (offloadRows ?? Infinity));
          if (work >= (offloadRows ?? MORSEL_ROWS)) work = 0;
          if (work === 0) morsels.push({ part: number, ranges: [], scattered });
        }
        morsels[morsels.length - 1].ranges.push({ start: row, end: Math.min(end, limit) });
        work += Math.min(end, limit) - row + RANGE_ROWS;
      }
    }
  } catch (error) {
    throw part.blame(error);
  }
  return morsels;
}
