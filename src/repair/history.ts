// The table's pages with no root to list them: those that the file was written with, and then each change.
import { decodeChange, namesOf, type PageName, type PageSplice } from '../store/change.js';
import { keyOf, type Remains } from './remains.js';

/** Pages of which not even the names are left. Its counts are undefined where nothing tells them. */
export interface Gap {
  gap: true;
  pages?: number;
  rows?: number;
}

export type Listed = PageName | Gap;

interface Sighting {
  name: PageName;
  /** How many damaged stretches lie before it, and how many of those are known to be one page each. */
  spots?: number;
  pageSpots?: number;
  /** A directory names it. */
  listed?: boolean;
  /** No page of its run follows. */
  closed?: boolean;
}

/** These come only after the last of the segments that a file was written with. */
const LATER_KINDS = new Set(['node', 'root', 'index', 'runs', 'change']);

export function isGap(listed: Listed): listed is Gap {
  return 'gap' in listed;
}

export function readChanges(remains: Remains, from: number, to: number): PageSplice[][] {
  const blocks = remains.all('change').filter(({ offset }) => offset >= from && offset < to);
  return blocks.map((block) => remains.read(block, decodeChange)).filter((splices) => splices !== undefined);
}

/** In file order. A directory stands for the pages before it, and also names those that are gone. */
function sightFirstPages(
  remains: Remains,
  added: ReadonlySet<number>,
): { seen: Sighting[]; spots: number; ended: boolean } {
  const { parts } = remains.found;
  const leads = new Map(
    [...remains.segments.values()].filter(({ onlyLead }) => onlyLead).map((own) => [own.block.offset, own]),
  );
  const [seen, listed] = [[] as Sighting[], new Set<string>()];
  let [spots, pageSpots] = [0, 0];
  const see = (sighting: Sighting): void => {
    if (added.has(sighting.name.segment) || listed.has(keyOf(sighting.name))) return;
    listed.add(keyOf(sighting.name));
    seen.push({ ...sighting, spots: sighting.spots ?? spots, pageSpots });
  };
  for (const [at, part] of parts.entries()) {
    if (part.kind === 'damage') {
      spots++;
      pageSpots += Number(part.was === 'page');
      continue;
    }
    if (LATER_KINDS.has(part.kind) || part.stateEnd) return { seen, spots, ended: true };
    const [lead, directory] = [leads.get(part.offset), remains.directories.get(part.offset)];
    if (part.page?.rows) see({ name: part.page, closed: parts[at + 1]?.kind === 'summary' });
    if (lead) see({ name: { segment: lead.head.number, firstRow: 0, rows: 0 }, closed: true });
    if (directory === undefined) continue;
    const names = namesOf(directory);
    const own = new Set(names.map(keyOf));
    let before = spots;
    for (let last = seen.at(-1); last && !last.listed && own.has(keyOf(last.name)); last = seen.at(-1)) {
      before = last.spots ?? spots;
      listed.delete(keyOf(last.name));
      seen.pop();
    }
    for (const [index, name] of names.entries())
      see({ name, spots: index === 0 ? before : spots, listed: true, closed: index + 1 === names.length });
  }
  return { seen, spots, ended: false };
}

function gapBetween(before: Sighting, after: Sighting): Gap[] {
  if (before.spots !== undefined && before.spots === after.spots) return [];
  const [{ segment, firstRow, rows }, next] = [before.name, after.name];
  const between = (count: 'spots' | 'pageSpots'): number =>
    (after[count] ?? Number.NaN) - (before[count] ?? Number.NaN);
  const pages = between('spots') === between('pageSpots') ? between('spots') : undefined;
  if (next.segment !== segment && !(before.closed && next.segment === segment + 1)) return [{ gap: true }];
  const missing = next.firstRow - (next.segment === segment ? firstRow + rows : 0);
  return missing > 0 ? [{ gap: true, pages, rows: missing }] : [];
}

/** The pages that the file was written with. `changes` also name some, and tell which are not among them. */
export function firstPages(remains: Remains, changes: readonly PageSplice[][]): Listed[] {
  const splices = changes.flat();
  const added = new Set(splices.flatMap((splice) => splice.added.map(({ segment }) => segment)));
  const { seen, spots, ended } = sightFirstPages(remains, added);
  const known = new Set(seen.map(({ name }) => keyOf(name)));
  for (const name of splices.flatMap(({ removed }) => removed)) {
    if (added.has(name.segment) || known.has(keyOf(name))) continue;
    const after = seen.findIndex(
      (other) => (other.name.segment - name.segment || other.name.firstRow - name.firstRow) > 0,
    );
    seen.splice(after < 0 ? seen.length : after, 0, { name });
  }
  const start: Sighting = { name: { segment: -1, firstRow: 0, rows: 0 }, spots: 0, pageSpots: 0, closed: true };
  const listed = seen.flatMap((page, at): Listed[] => [...gapBetween(seen[at - 1] ?? start, page), page.name]);
  return ended && (seen.at(-1) ?? start).spots === spots ? listed : [...listed, { gap: true }];
}

/** Stops before the first change that does not fit, and says if all did. */
export function replay(start: readonly Listed[], changes: readonly PageSplice[][]): { listed: Listed[]; all: boolean } {
  // Each page points to what took its place, so a change costs no more than its own size.
  const successors = new Map<string, PageName[]>();
  const present = new Set(start.flatMap((page) => (isGap(page) ? [] : keyOf(page))));
  const pending: Listed[] = [...start];
  const fits = ({ removed, added }: PageSplice): boolean =>
    removed.every((name) => present.has(keyOf(name)) && !successors.has(keyOf(name))) &&
    added.every((name) => !present.has(keyOf(name)));
  const stop = changes.findIndex((splices) => {
    if (!splices.every(fits)) return true;
    for (const { removed, added } of splices) {
      for (const [at, name] of removed.entries()) successors.set(keyOf(name), at === 0 ? [...added] : []);
      for (const name of added) present.add(keyOf(name));
      if (removed.length === 0) for (const name of added) pending.push(name);
    }
    return false;
  });
  const listed: Listed[] = [];
  for (let page = pending.pop(); page; page = pending.pop()) {
    const after = isGap(page) ? undefined : successors.get(keyOf(page));
    if (after === undefined) listed.push(page);
    else for (const name of after.splice(0)) pending.push(name);
  }
  return { listed: listed.reverse(), all: stop < 0 };
}
