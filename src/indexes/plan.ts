// Picks the indexes that leave the fewest rows to test against a condition.
import { checkStored } from '../errors.js';
import type { Expression } from '../query/expression.js';
import type { StoredIndex } from '../store/catalog.js';
import type { RunList } from '../store/run-list.js';
import type { IndexReader, PlaceRange } from './kind.js';
import { restrictionsOf } from './restrictions.js';
import { RowSet } from './row-set.js';

export interface OpenIndex {
  stored: StoredIndex;
  reader: IndexReader;
}

export interface IndexPlan {
  names: string[];
  /** About how many rows `run` gives. */
  rows: number;
  /** The columns that it restricts. */
  columns: number[];
  /** Among them are all the rows that meet the condition. */
  run(): RowSet | PlaceRange[];
}

/** Past this share of the rows a scan is as quick, and past this many their ids take too much memory. */
const MAX_SHARE = 0.75;
const MAX_IDS = 1 << 22;
/** Testing a row that a second index would have ruled out costs about as much as reading this many of its ids. */
const IDS_PER_ROW = 1000;
/** Each operand of an OR is a search of every index. */
export const MAX_OPERANDS = 64;

export function idsOf(plan: Pick<IndexPlan, 'run'>, ids: RunList): RowSet {
  const found = plan.run();
  if (!Array.isArray(found)) return found;
  checkPlaces(found, ids);
  const all = new Float64Array(found.reduce((sum, { start, end }) => sum + end - start, 0));
  let filled = 0;
  for (const { start, end } of found) {
    all.set(ids.slice(start, end), filled);
    filled += end - start;
  }
  return RowSet.of(all);
}

function checkPlaces(places: readonly PlaceRange[], ids: RunList): void {
  const inTable = places.every(({ start, end }, at) => start >= (places[at - 1]?.end ?? 0) && end >= start);
  checkStored(inTable && (places.at(-1)?.end ?? 0) <= ids.length, 'an index names rows that the table lacks');
}

function combine(plans: readonly IndexPlan[], operator: 'and' | 'or', rows: number, ids: RunList): IndexPlan {
  if (plans.length === 1) return plans[0];
  return {
    names: [...new Set(plans.flatMap(({ names }) => names))],
    rows,
    columns: plans.flatMap(({ columns }) => columns),
    run: () => plans.map((plan) => idsOf(plan, ids)).reduce((all, set) => all[operator](set)),
  };
}

/** The best, and with it those on other columns that rule out more than they cost. */
function intersect(options: IndexPlan[], ids: RunList): IndexPlan | undefined {
  const [best, ...others] = options.sort((a, b) => a.rows - b.rows);
  if (best === undefined) return undefined;
  const chosen = [best];
  let { rows } = best;
  for (const other of others) {
    const adds = other.columns.some((column) => !chosen.some(({ columns }) => columns.includes(column)));
    const pays = other.rows <= Math.min(IDS_PER_ROW * (rows - 1), MAX_SHARE * ids.length, MAX_IDS);
    if (!adds || !pays) continue;
    chosen.push(other);
    rows *= other.rows / ids.length;
  }
  return combine(chosen, 'and', rows, ids);
}

function planFor(
  indexes: readonly OpenIndex[],
  ids: RunList,
  condition: Expression,
  truth: boolean,
): IndexPlan | undefined {
  if (condition.kind === 'not') return planFor(indexes, ids, condition.operand, !truth);
  const restrictions = restrictionsOf(condition, truth);
  const options: IndexPlan[] = [];
  for (const { stored, reader } of indexes) {
    const key = stored.key.flat();
    const columns = key.filter((column) => restrictions.has(column));
    const search = columns.length > 0 ? reader.search(key.map((column) => restrictions.get(column))) : undefined;
    if (search) options.push({ names: [stored.name], rows: search.rows, columns, run: () => search.run() });
  }
  if (condition.kind !== 'and' && condition.kind !== 'or') return intersect(options, ids);
  const everyHolds = truth === (condition.kind === 'and');
  const operands = condition.operands.filter(({ kind }) => !everyHolds || ['and', 'or', 'not'].includes(kind));
  const parts = operands.length > MAX_OPERANDS ? [] : operands.map((part) => planFor(indexes, ids, part, truth));
  const planned = parts.filter((part) => part !== undefined);
  const rows = planned.reduce((sum, part) => sum + part.rows, 0);
  if (everyHolds) options.push(...planned);
  else if (planned.length === operands.length && rows <= MAX_IDS) options.push(combine(planned, 'or', rows, ids));
  return intersect(options, ids);
}

/** Undefined where a scan is as good. `ids` are those of the table's rows. */
export function planSearch(indexes: readonly OpenIndex[], ids: RunList, condition: Expression): IndexPlan | undefined {
  const plan = planFor(indexes, ids, condition, true);
  return plan && plan.rows <= Math.min(Math.max(MAX_SHARE * ids.length, 1), MAX_IDS) ? plan : undefined;
}

/** Where a plan's rows are stored. Rows that lie within `gap` of each other share a range. */
export function placesOf(plan: IndexPlan, ids: RunList, gap: number): { ranges: PlaceRange[]; scattered: boolean } {
  const found = plan.run();
  if (Array.isArray(found)) {
    checkPlaces(found, ids);
    return { ranges: found, scattered: false };
  }
  const places = found.ids().map((id) => ids.positionOf(id));
  const ranges: PlaceRange[] = [];
  for (const place of places.sort()) {
    checkStored(place >= 0, 'an index names a row that the table lacks');
    const last = ranges.at(-1);
    if (last && place - last.end <= gap) last.end = place + 1;
    else ranges.push({ start: place, end: place + 1 });
  }
  return { ranges, scattered: true };
}
