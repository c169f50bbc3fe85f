import type { WritingContext } from '../../kind.js';
import { type Entries, sortedEntries } from '../../sorted-entries.js';
import { Levels } from '../tree/levels.js';
import { fillNode } from '../tree/pack.js';
import { branchPlanner, type Child, LOWEST } from './branch.js';
import { leafPacking, leafPlanner } from './leaf-packing.js';
import { Postings, type Stem } from './postings.js';

/** Makes one string for each run of equal keys. */
export function eachEntry({ keys: { bytes, offsets }, ids }: Entries, visit: (key: Stem, id: number) => void): void {
  let key = '';
  for (let row = 0; row < ids.length; row++) {
    const [start, length] = [offsets[row], offsets[row + 1] - offsets[row] - 1];
    let same = row > 0 && length === key.length;
    for (let at = length - 1; same && at >= 0; at--) same = bytes[start + at] === key.charCodeAt(at);
    if (!same) key = bytes.toString('latin1', start, start + length);
    visit(key, ids[row]);
  }
}

export async function buildSecondary(context: WritingContext, compressed: boolean): Promise<Child | undefined> {
  const [levels, plan] = [new Levels(branchPlanner(context)), leafPlanner(context, compressed)];
  let postings = new Postings();
  // The last entry that was written stays in `postings`, as the next leaf's bound depends on it.
  let [start, guess] = [0, context.settings.pageSize / 4];

  const writeLeaves = (isLast: boolean): void => {
    const [packing, count] = [leafPacking({ bound: LOWEST, postings }, plan), postings.ids.length];
    while (count - start > (isLast ? 0 : 2 * guess)) {
      const { node, end } = fillNode(packing, start, count, guess);
      guess = end - start;
      if (end === count && !isLast) break;
      levels.add(node.write());
      start = end;
    }
    if (start > 1) [postings, start] = [postings.slice(start - 1, count), 1];
  };

  for await (const entries of sortedEntries(context.workspace, context.table.batches())) {
    eachEntry(entries, (key, id) => postings.add(key, id));
    writeLeaves(false);
  }
  writeLeaves(true);
  return levels.finish();
}
