// An inner node of a secondary tree:
//
//   | height: u8 | children: uint | for each: offset: u48 | length: uint | rows: uint | bound, but for the first |
//   bound:   | key, front-coded | id: uint |
//
// Offsets have a fixed width, so that a node does not grow when its child moves to the end of the file.
import { ByteReader } from '../../../bytes/reader.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { MAX_BLOCK_BYTES } from '../../../store/block.js';
import type { WritingContext } from '../../kind.js';
import { checkChild, type PlanNode, rowsOf, type Subtree } from '../tree/node.js';
import { readFrontCoded, writeFrontCoded } from '../tree/ordered.js';
import { readFixed, writeFixed } from '../tree/sizes.js';
import { compareEntries, type Entry } from './postings.js';

/** Its entries are not below `bound`, and those of the children before it are. */
export interface Child extends Subtree {
  bound: Entry;
}

export interface Branch {
  height: number;
  rows: number;
  /** The first one's bound is `LOWEST`. */
  children: Child[];
}

export const LOWEST: Entry = { key: '', id: 0 };
const OFFSET_BYTES = 6;

export function branchPlanner({ settings, write }: WritingContext): PlanNode<Child> {
  return (children) => {
    const height = children[0].height + 1;
    const out = new ByteWriter().byte(height).uint(children.length);
    for (const [at, { place, rows, bound }] of children.entries()) {
      writeFixed(out, place.offset, OFFSET_BYTES);
      out.uint(place.length).uint(rows);
      if (at === 0) continue;
      writeFrontCoded(out, at > 1 ? children[at - 1].bound.key : '', bound.key);
      out.uint(bound.id);
    }
    return {
      content: children,
      bytes: out.length,
      room: settings.pageSize,
      write: () => ({ place: write(out.finish()), height, rows: rowsOf(children), bound: children[0].bound }),
    };
  };
}

export function parseBranch(payload: Buffer, parent: Subtree): Branch {
  const source = new ByteReader(payload);
  const height = source.byte();
  let bound = LOWEST;
  const children = source.list((at) => {
    const offset = readFixed(source.raw(OFFSET_BYTES), 0, OFFSET_BYTES);
    const [length, rows, before] = [source.uint(MAX_BLOCK_BYTES), source.uint(), bound];
    if (at > 0) bound = { key: readFrontCoded(source, before.key), id: source.uint() };
    checkStored(at === 0 || compareEntries(before, bound) < 0, 'the keys of a B-tree are out of order');
    const child = { place: { offset, length }, height: height - 1, rows, bound };
    checkChild(child, parent);
    return child;
  });
  return { height, rows: rowsOf(children), children };
}

/** A node does not store its first bound, which is its parent's. */
export function withFirstBound(children: readonly Child[], bound: Entry): Child[] {
  return children.map((child, at) => (at === 0 ? { ...child, bound } : child));
}
