// Builds the tree over a sorted table's pages, and follows the splices that change them.
import { checkStored } from '../../../errors.js';
import { type Part, partAt } from '../../key-part.js';
import type { IndexChange, IndexedTable, KeyBatch, PlaceRange, WritingContext } from '../../kind.js';
import { Levels, packingOf } from '../tree/levels.js';
import { checkRowCount, type Subtree } from '../tree/node.js';
import { split } from '../tree/pack.js';
import { innerLevel, rootOver, type Slot, settle } from '../tree/rewrite.js';
import { NO_PLACE, nodePlanner, nodesOf, type Span } from './node.js';

export function wholeKeyAt({ columns }: KeyBatch, row: number): Part {
  return columns.map((parts) => partAt(parts, row)).join('');
}

export function* pagesOf(batches: Iterable<KeyBatch>): Generator<Span, void> {
  let page: Span | undefined;
  for (const batch of batches) {
    if (page && batch.startsPage) yield page;
    if (!page || batch.startsPage) page = { place: NO_PLACE, height: 0, rows: 0, low: wholeKeyAt(batch, 0), high: '' };
    page.rows += batch.ids.length;
    page.high = wholeKeyAt(batch, batch.ids.length - 1);
  }
  if (page) yield page;
}

export async function buildClustered(context: WritingContext, compressed: boolean): Promise<Subtree | undefined> {
  const levels = new Levels(nodePlanner(context, compressed));
  for (const page of pagesOf(context.table.batches())) {
    levels.add(page);
    await context.workspace.pause();
  }
  return levels.finish(1);
}

/** The old places that a splice removes, and the pages that it adds there. */
interface Replacement extends PlaceRange {
  pages: Span[];
}

function replacementsOf({ splices }: IndexChange, table: IndexedTable): Replacement[] {
  let growth = 0;
  return splices.map(({ place, removedRows, addedRows }) => {
    const start = place - growth;
    growth += addedRows - removedRows;
    const pages = addedRows > 0 ? [...pagesOf(table.batches({ start: place, end: place + addedRows }))] : [];
    return { start, end: start + removedRows, pages };
  });
}

export function updateClustered(
  context: WritingContext,
  compressed: boolean,
  root: Subtree,
  change: IndexChange,
): Subtree | undefined {
  const [plan, nodes] = [nodePlanner(context, compressed), nodesOf(context)];
  const childrenOf = (node: Subtree): Span[] => nodes.get(node).children();
  const replacements = replacementsOf(change, context.table);
  // The walk is in order: `place` is the old place that it has reached, and `next` the first replacement not yet done.
  let [place, next] = [0, 0];
  const isDue = (end: number): boolean =>
    next < replacements.length && (replacements[next].start < end || end === root.rows);

  function rewritePage(page: Span): Span[] {
    const start = place;
    place += page.rows;
    let [pages, kept] = [[] as Span[], [page]];
    for (; isDue(place); next++) {
      const replacement = replacements[next];
      if (replacement.start > start) {
        checkStored(replacement.start === place, 'a B-tree does not have the pages of its table');
        [pages, kept] = [pages.concat(kept), []];
      } else if (replacement.end > start) kept = [];
      pages = pages.concat(replacement.pages.splice(0));
      if (replacement.end > place) break;
    }
    return pages.concat(kept);
  }

  function rewriteNode(node: Span): Slot<Span[], Span>[] {
    if (!isDue(place + node.rows)) {
      place += node.rows;
      return [node];
    }
    const children = rewriteLevel(childrenOf(node));
    return split(packingOf(children, plan), children.length);
  }

  function rewriteLevel(children: Span[]): Span[] {
    if (children[0].height === 0) return children.flatMap(rewritePage);
    return settle(children.flatMap(rewriteNode), innerLevel(childrenOf, plan), context.settings.pageSize);
  }

  const changed = rootOver(rewriteLevel([{ ...root, low: '', high: '' }]), childrenOf, plan, 1);
  checkRowCount(changed, context.table);
  return changed;
}
