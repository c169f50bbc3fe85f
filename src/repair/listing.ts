// Which pages the table had at its last commit, in stored order.
import type { BlockPlace } from '../store/block.js';
import { namesOf, type PageName, type PageSplice } from '../store/change.js';
import { TAIL_BYTES } from '../store/envelope.js';
import { unlessDamaged } from '../store/failure.js';
import { BY } from '../store/file-reader.js';
import { decodeRoot, type Root } from '../store/root.js';
import { Tree } from '../store/tree.js';
import { firstPages, type Gap, isGap, type Listed, readChanges, replay } from './history.js';
import { keyOf, type Remains } from './remains.js';

export interface Listing {
  listed: Listed[];
  /** The latest root that is left. */
  root: Root | undefined;
  /** Where that root ends, or 0. */
  rootEnd: number;
  /** It is the root of the last commit. */
  final: boolean;
  changed: boolean;
  /** Committed changes may be missing from the list. */
  behind: boolean;
  /** Indexes may have been created or dropped since `root`. */
  staleCatalog: boolean;
}

function listTree(remains: Remains, root: Root): Listed[] {
  const listed: Listed[] = [];
  const seen = new Set<number>();
  for (const { entry, isNode, damage } of new Tree(remains.reader, root.directories, 3).survey()) {
    if (isNode && !damage) continue;
    const [rows, pages] = [entry.weights[BY.row], entry.weights[BY.page]];
    const directory = isNode || seen.has(entry.offset) ? undefined : remains.directories.get(entry.offset);
    seen.add(entry.offset);
    const last = listed.at(-1);
    const names = directory ? namesOf(directory) : [];
    if (directory?.pages.length === pages && total(names, 'rows') === rows) for (const name of names) listed.push(name);
    else if (last && isGap(last))
      Object.assign(last, { rows: (last.rows ?? 0) + rows, pages: (last.pages ?? 0) + pages });
    else listed.push({ gap: true, rows, pages });
  }
  return listed;
}

export function countOf(listed: Listed, measure: 'rows' | 'pages'): number | undefined {
  return isGap(listed) ? listed[measure] : measure === 'rows' ? listed.rows : Math.min(listed.rows, 1);
}

function total(listed: readonly Listed[], measure: 'rows' | 'pages'): number {
  return listed.reduce((sum, page) => sum + (countOf(page, measure) ?? 0), 0);
}

/** The pages, if they agree with what the tree says of the gap. A count that only one of them lacks follows. */
function fitInto(gap: Gap, pages: readonly Listed[]): Listed[] | undefined {
  const fitted = pages.map((page) => ({ ...page }));
  for (const measure of ['rows', 'pages'] as const) {
    const rest = (gap[measure] ?? 0) - total(fitted, measure);
    const unknown = fitted.filter(isGap).filter((inner) => inner[measure] === undefined);
    if (rest < 0 || (rest > 0 && unknown.length === 0)) return undefined;
    if (unknown.length === 1 || rest === 0) for (const inner of unknown) inner[measure] = rest;
  }
  return fitted.filter((page) => !isGap(page) || page.rows !== 0);
}

/** A change that adds pages takes new segments, so a number that none of these names shows that one is missing. */
function areAllChanges({ edits }: Root, first: readonly Listed[], changes: readonly PageSplice[][]): boolean {
  const added = new Set(changes.flat().flatMap((splice) => splice.added.map(({ segment }) => segment)));
  const firstNew = first.reduce((next, page) => (isGap(page) ? next : Math.max(next, page.segment + 1)), 0);
  return edits === undefined || edits.nextSegment - firstNew === added.size;
}

/** Finds in the file's history the pages whose directories are gone. */
function fillGaps(remains: Remains, root: Root, rootPlace: BlockPlace, listed: readonly Listed[]): Listed[] {
  const changes = readChanges(remains, 0, rootPlace.offset);
  const first = firstPages(remains, readChanges(remains, 0, Infinity));
  const { listed: history, all } = replay(first, changes);
  if (!all || !areAllChanges(root, first, changes)) return [...listed];
  const places = new Map(history.map((page, at) => [isGap(page) ? '' : keyOf(page), at]));
  const placeOf = (page: Listed | undefined, otherwise: number) =>
    page ? places.get(keyOf(page as PageName)) : otherwise;
  let reached = -1;
  return listed.flatMap((gap, at) => {
    if (!isGap(gap)) return gap;
    const [before, after] = [placeOf(listed[at - 1], -1), placeOf(listed[at + 1], history.length)];
    if (before === undefined || after === undefined || before < reached) return gap;
    reached = after;
    return fitInto(gap, history.slice(before + 1, after)) ?? gap;
  });
}

export function listPages(remains: Remains): Listing {
  const { parts, committed } = remains.found;
  const latest = remains.latest('root', decodeRoot);
  const rootEnd = latest ? latest.place.offset + latest.place.length + TAIL_BYTES : 0;
  const later = readChanges(remains, rootEnd, Infinity);
  const inTree = latest && unlessDamaged(() => listTree(remains, latest.value));
  let start = inTree ?? firstPages(remains, later);
  if (latest && inTree?.some(isGap)) start = fillGaps(remains, latest.value, latest.place, inTree);
  const { listed, all } = replay(start, later);

  const rest = parts.filter(({ offset }) => offset >= rootEnd);
  const final =
    inTree !== undefined && (committed === undefined ? rest.length === 0 : [0, rootEnd].includes(committed));
  const changed = later.length > 0 || latest?.value.edits !== undefined;
  // Only a damaged stretch that is not known to be something else can hide a change.
  const last = rest.findIndex((part) => part.kind === 'parity' && part.stateEnd === committed);
  const unbroken =
    last >= 0 && rest.slice(0, last).every((part) => part.kind !== 'damage' || (part.was ?? 'change') !== 'change');
  const everChanged = committed === undefined ? changed || latest !== undefined : committed > 0;
  const staleCatalog = everChanged && !final;
  return {
    listed,
    root: latest?.value,
    rootEnd,
    final,
    changed,
    staleCatalog,
    behind: staleCatalog && !(all && unbroken),
  };
}
