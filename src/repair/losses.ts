// Says what a repair could not save.
import type { LostPages, LostRange } from '../repair-types.js';
import type { PageName } from '../store/change.js';
import { span, unlessDamaged } from '../store/failure.js';
import { BY } from '../store/file-reader.js';
import { RunList } from '../store/run-list.js';
import { isGap, type Listed } from './history.js';
import { countOf, type Listing } from './listing.js';
import { keyOf, type Remains } from './remains.js';

/** Why a page cannot be copied. Undefined if its blocks are sound. */
export function flawOf({ segments, pages }: Remains, page: Listed): string | undefined {
  if (isGap(page)) return page.rows === undefined ? 'gone, and nothing tells how many there were' : 'damaged or gone';
  if (page.rows > 0 && !pages.has(keyOf(page))) return 'damaged';
  return segments.has(page.segment) ? undefined : 'the segment block is damaged';
}

function plus(start: number | null, count: number | undefined): number | null {
  return start === null || count === undefined ? null : start + count;
}

export function lostPages(remains: Remains, listed: readonly Listed[], saved: readonly PageName[]): LostPages[] {
  const kept = new Set(saved.map(keyOf));
  const lost: LostPages[] = [];
  let [page, row, savedBefore]: [number | null, number | null, number] = [0, 0, 0];
  for (const item of listed) {
    const [start, firstRow] = [page, row];
    [page, row] = [plus(page, countOf(item, 'pages')), plus(row, item.rows)];
    if (item.rows === 0) continue;
    if (!isGap(item) && kept.delete(keyOf(item))) {
      savedBefore += item.rows;
      continue;
    }
    const cause = flawOf(remains, item) ?? 'a block needed to decode them is damaged';
    const last = lost.at(-1);
    if (last?.savedBefore === savedBefore && last.cause === cause) [last.end, last.storedRows.end] = [page, row];
    else lost.push({ start, end: page, storedRows: { start: firstRow, end: row }, savedBefore, cause });
  }
  return lost;
}

/** The numbers that the rows held at the last commit. */
function numbersInUse(remains: Remains, { root, final, changed, listed }: Listing): RunList | undefined {
  if (root?.edits && final) {
    const { numbers, nextNumber } = root.edits;
    return unlessDamaged(() => RunList.read(remains.reader, numbers, nextNumber));
  }
  if (changed) return undefined;
  if (root) return RunList.counting(root.directories.entries.reduce((sum, { weights }) => sum + weights[BY.row], 0));
  return RunList.counting(
    listed.some(({ rows }) => rows === undefined) ? Infinity : listed.reduce((sum, { rows = 0 }) => sum + rows, 0),
  );
}

/** In the order of `extract`. `saved` is given for a sorted file that keeps its rows' numbers. */
export function lostRows(
  remains: Remains,
  listing: Listing,
  pages: readonly LostPages[],
  saved: RunList | undefined,
): LostRange[] {
  if (saved === undefined || pages.length === 0) {
    const ranges: LostRange[] = [];
    for (const [at, { storedRows, savedBefore }] of pages.entries()) {
      if (pages[at - 1]?.savedBefore === savedBefore) ranges[ranges.length - 1].end = storedRows.end;
      else ranges.push({ ...storedRows });
    }
    return ranges;
  }
  const all = numbersInUse(remains, listing);
  if (all === undefined || (saved.length > 0 && all.positionOf(saved.at(saved.length - 1)) < 0))
    return [{ start: null, end: null }];
  const ranges: LostRange[] = [];
  let next = 0;
  for (const [first, length] of saved.runs()) {
    const start = all.positionOf(first);
    if (start > next) ranges.push({ start: next, end: start });
    next = start + length;
  }
  return next < all.length ? [...ranges, { start: next, end: all.length === Infinity ? null : all.length }] : ranges;
}

export function describeRange(thing: string, { start, end }: LostRange): string | undefined {
  if (start === null) return undefined;
  return end === null ? `${thing}s from ${start}` : span(thing, start, end - start);
}

export function describeLoss(lost: LostPages): string {
  const rows = describeRange('row', lost.storedRows) ?? `after ${lost.savedBefore} saved rows`;
  return `${describeRange('page', lost) ?? 'pages'} (${rows}): ${lost.cause}`;
}
