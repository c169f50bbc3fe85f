// The parts of the new root that depend on which pages were saved.
import type { AppendBlock } from '../store/block.js';
import type { Root } from '../store/root.js';
import { RunList } from '../store/run-list.js';
import { EMPTY_TREE } from '../store/tree.js';
import type { Checked } from './check-pages.js';
import type { Facts } from './facts.js';
import type { Survey } from './survey.js';

function rowsOf(pages: readonly { rows?: number }[]): number {
  return pages.reduce((sum, { rows = 0 }) => sum + rows, 0);
}

/** Otherwise the new file counts as changed, and is not held to what was true of the whole original. */
function isAsCompressed({ remains, listing }: Survey, facts: Facts, { pages, strings }: Checked): boolean {
  const { listed, root, changed } = listing;
  const found = remains.pieces.reduce((sum, { count }) => sum + count, 0);
  const allStrings = found >= strings && remains.pieces.every(({ first, count }) => first + count <= found);
  const allNotes = facts.allNotes || facts.description.typed === undefined;
  return root !== undefined && !changed && pages.length === listed.length && allStrings && allNotes;
}

/** An Arrow or Parquet file's size is known only by writing it. */
function originalBytes(
  { listing: { root, listed } }: Survey,
  { description }: Facts,
  { pages, textBytes }: Checked,
): number {
  if (!description.typed || root === undefined) return textBytes;
  return Math.round(root.originalBytes * (rowsOf(pages) / rowsOf(listed) || 1));
}

export function restOfRoot(
  found: Survey,
  facts: Facts,
  checked: Checked,
  numbers: RunList | undefined,
  append: AppendBlock,
): Pick<Root, 'originalBytes' | 'transcoding' | 'edits'> {
  const sizes = { originalBytes: originalBytes(found, facts, checked) };
  if (isAsCompressed(found, facts, checked))
    return { ...sizes, transcoding: found.listing.root?.transcoding, edits: undefined };
  const { encoding } = facts;
  const rows = rowsOf(checked.pages);
  return {
    ...sizes,
    transcoding:
      encoding === undefined ? undefined : { encoding, plainBytes: 0, originalBytes: checked.encodedBytes, crc: 0 },
    edits: {
      nextSegment: checked.pages.reduce((next, { segment }) => Math.max(next, segment + 1), 0),
      nextId: rows,
      nextNumber: numbers?.length ? numbers.at(rows - 1) + 1 : rows,
      ended: false,
      ids: RunList.counting(rows).write(append),
      numbers: numbers?.write(append) ?? EMPTY_TREE,
      tables: [],
    },
  };
}
