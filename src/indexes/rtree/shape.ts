// What all the nodes of one tree share, and the state that leads to them:
//
//   | bits: u8 | height: u8 | the root's place, unless the height is 0 |
import { ByteReader } from '../../bytes/reader.js';
import { ByteWriter } from '../../bytes/writer.js';
import { checkStored, FrcError } from '../../errors.js';
import { type BlockPlace, readPlace, writePlace } from '../../store/block.js';
import type { IndexContext, IndexState } from '../kind.js';

const DEFAULT_BITS = 10;
const MAX_BITS = 32;
const MAX_HEIGHT = 64;

export interface Shape {
  /** Of a coordinate in a leaf. */
  bits: number;
  pageSize: number;
  /** For each column, whether it holds only integers. */
  integral: readonly boolean[];
  /** The columns of each dimension. */
  dimensions: readonly (readonly number[])[];
}

/** Leads to a node. Leaves are at level 0. */
export interface Link extends BlockPlace {
  level: number;
}

export function shapeOf({ table: { key }, settings }: IndexContext, bits = settings.bits ?? DEFAULT_BITS): Shape {
  if (!(Number.isInteger(bits) && bits >= 1 && bits <= MAX_BITS))
    throw new FrcError('usage', `an R-tree's coordinates take from 1 to ${MAX_BITS} bits, not ${bits}`);
  let column = 0;
  return {
    bits,
    pageSize: settings.pageSize,
    integral: key.flat().map(({ type }) => type !== 'double'),
    dimensions: key.map((edges) => edges.map(() => column++)),
  };
}

/** An inner node's frame spans the outliers of all its children, so it needs a finer grid to tell them apart. */
export function bitsAt({ bits }: Shape, level: number): number {
  return level === 0 ? bits : Math.min(2 * bits, MAX_BITS);
}

export function writeState({ bits }: Shape, root: Link | undefined): IndexState {
  const out = new ByteWriter().byte(bits);
  return (root ? writePlace(out.byte(root.level + 1), root) : out.byte(0)).finish();
}

export function readState(context: IndexContext, state: IndexState): { shape: Shape; root: Link | undefined } {
  const source = new ByteReader(state);
  const [bits, height] = [source.byte(), source.byte()];
  checkStored(bits >= 1 && bits <= MAX_BITS && height <= MAX_HEIGHT, "an R-tree's bits or height are out of range");
  return {
    shape: shapeOf(context, bits),
    root: height === 0 ? undefined : { ...readPlace(source), level: height - 1 },
  };
}
