import type { WritingContext } from '../../kind.js';
import type { Draft } from '../tree/node.js';
import { sharedLength } from '../tree/ordered.js';
import type { Packing } from '../tree/pack.js';
import type { Child } from './branch.js';
import { chooseLayout, type LeafContent } from './leaf-layout.js';
import { encodeLeaf } from './leaf-writer.js';
import type { Entry, Postings } from './postings.js';

export interface BoundedPostings {
  bound: Entry;
  postings: Postings;
}

export type LeafDraft = Draft<BoundedPostings, Child>;
/** `before` is what the leaf was, if it has only lost entries. */
export type PlanLeaf = (content: BoundedPostings, before?: LeafContent) => LeafDraft;

/** A leaf gives up this share of its entries to keep a list whole. */
const SPARED_SHARE = 1 / 16;

/** A long key does not count against the page, or each of its rows would get a leaf with a copy of it. */
export function leafRoom(firstKeyBytes: number, pageSize: number): number {
  return firstKeyBytes > pageSize / 2 ? firstKeyBytes + pageSize : pageSize;
}

export function leafPlanner({ settings, write }: WritingContext, compressed: boolean): PlanLeaf {
  return (content, before) => {
    const { bound, postings } = content;
    const { layout, bytes } = chooseLayout(postings, compressed, before);
    return {
      content,
      bytes,
      room: leafRoom(postings.keys[0].length, settings.pageSize),
      write: () => ({ place: write(encodeLeaf({ postings, layout })), height: 0, rows: postings.ids.length, bound }),
    };
  };
}

/** The shortest bound between an entry and the one before it. */
function boundBefore(postings: Postings, entry: number): Entry {
  const list = postings.listOf(entry);
  const key = postings.keys[list];
  if (postings.startOf(list) < entry) return { key, id: postings.ids[entry] };
  return { key: key.slice(0, sharedLength(postings.keys[list - 1], key) + 1), id: 0 };
}

export function leafPacking({ bound, postings }: BoundedPostings, plan: PlanLeaf): Packing<LeafDraft> {
  return {
    least: 1,
    plan: (start, end) =>
      plan({ bound: start === 0 ? bound : boundBefore(postings, start), postings: postings.slice(start, end) }),
    snap(start, end) {
      const listStart = postings.startOf(postings.listOf(end));
      return end - listStart <= SPARED_SHARE * (end - start) ? listStart : end;
    },
  };
}
