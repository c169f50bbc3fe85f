// Reads a node where it lies. node-writer.ts draws its layout.
import { checkStored } from '../../errors.js';
import { MAX_BLOCK_BYTES } from '../../store/block.js';
import type { IndexBlocks } from '../kind.js';
import { readBits, widthOf } from './bit-fields.js';
import { ALL_KINDS, type Box, type Entry, FINITE, type Span } from './box.js';
import { COORDINATE_LIMIT } from './coordinates.js';
import { Grid } from './grid.js';
import { BASE_BYTES, FRAME, HEAD, headBytes, kindsWidth } from './node-writer.js';
import { bitsAt, type Link, type Shape } from './shape.js';

const MAX_POINTER_WIDTH = 53;

function readFrame(payload: Buffer, at: number, integral: boolean): Span {
  const kinds = payload[at + FRAME.kinds];
  const [low, high] = [payload.readDoubleLE(at + FRAME.low), payload.readDoubleLE(at + FRAME.high)];
  const ordered = -COORDINATE_LIMIT < low && low <= high && high < COORDINATE_LIMIT;
  const whole = !integral || (Number.isInteger(low) && Number.isInteger(high));
  checkStored(
    kinds > 0 && kinds <= ALL_KINDS && (kinds & FINITE ? ordered && whole : low === Infinity && high === -Infinity),
    "an R-tree node's frame is not a range",
  );
  return { kinds, low, high };
}

/** One column of a node's entries. */
export class Axis {
  readonly frame: Span;
  readonly grid: Grid;
  /** The bit after its fields. */
  readonly end: number;
  /** A leaf has no high codes: each value lies at most this many codes above its low one. */
  private readonly spread: number;
  private readonly payload: Buffer;
  private readonly kindsWidth: number;
  private readonly width: number;
  private readonly kinds: number;
  private readonly lows: number;
  private readonly highs: number;

  constructor(shape: Shape, { payload, count, level }: Node, column: number, start: number) {
    const at = HEAD.size + FRAME.size * column;
    this.frame = readFrame(payload, at, shape.integral[column]);
    this.grid = new Grid(this.frame, bitsAt(shape, level), shape.integral[column]);
    this.spread = payload.readUInt32LE(at + FRAME.spread);
    this.payload = payload;
    this.kindsWidth = kindsWidth(this.frame.kinds);
    this.width = widthOf(this.grid.last);
    this.kinds = start;
    this.lows = start + count * this.kindsWidth;
    this.highs = level === 0 ? this.lows : this.lows + count * this.width;
    this.end = this.highs + count * this.width;
  }

  kindsAt(slot: number): number {
    if (this.kindsWidth === 0) return this.frame.kinds;
    return readBits(this.payload, this.kinds + slot * this.kindsWidth, this.kindsWidth) & this.frame.kinds;
  }

  lowAt(slot: number): number {
    return readBits(this.payload, this.lows + slot * this.width, this.width);
  }

  highAt(slot: number): number {
    return readBits(this.payload, this.highs + slot * this.width, this.width) + this.spread;
  }

  /** Keeps those of the first `count` slots whose codes reach into a range, and returns their number. */
  keepBetween(slots: Uint32Array, count: number, least: number, greatest: number): number {
    const { payload, width, lows, highs, spread } = this;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const slot = slots[at];
      const low = readBits(payload, lows + slot * width, width);
      if (low > greatest) continue;
      const high = highs === lows ? low : readBits(payload, highs + slot * width, width);
      if (high + spread >= least) slots[kept++] = slot;
    }
    return kept;
  }

  spanAt(slot: number): Span {
    const kinds = this.kindsAt(slot);
    checkStored(kinds > 0, 'an R-tree entry has no value');
    if (!(kinds & FINITE)) return { kinds, low: Infinity, high: -Infinity };
    return { kinds, low: this.grid.lowOf(this.lowAt(slot)), high: this.grid.highOf(this.highAt(slot)) };
  }
}

export class Node {
  readonly payload: Buffer;
  readonly level: number;
  readonly changes: number;
  readonly count: number;
  readonly axes: Axis[] = [];
  private readonly offset: number;
  private readonly base: number;
  private readonly pointerWidth: number;
  private readonly lengthWidth: number;
  private readonly pointers: number;
  private readonly lengths: number;

  constructor(shape: Shape, { offset, level }: Link, payload: Buffer) {
    checkStored(payload.length >= headBytes(shape), 'an R-tree node ends early');
    checkStored(payload[HEAD.level] === level, 'an R-tree node is at the wrong level');
    this.payload = payload;
    this.level = level;
    this.changes = payload[HEAD.changes];
    this.count = payload.readUInt32LE(HEAD.count);
    this.offset = offset;
    this.base = payload.readUIntLE(HEAD.base, BASE_BYTES);
    this.pointerWidth = payload[HEAD.pointerWidth];
    this.lengthWidth = payload[HEAD.lengthWidth];
    this.pointers = 8 * headBytes(shape);
    for (let column = 0; column < shape.integral.length; column++) {
      this.axes.push(new Axis(shape, this, column, this.pointers));
      this.pointers = this.axes[column].end;
    }
    this.lengths = this.pointers + this.count * this.pointerWidth;
    // Pointers differ, so the count is bounded by the payload even where entries take no other bits.
    checkStored(
      this.count > 0 &&
        this.count <= 2 ** this.pointerWidth &&
        Math.max(this.pointerWidth, this.lengthWidth) <= MAX_POINTER_WIDTH &&
        Math.ceil((this.lengths + this.count * this.lengthWidth) / 8) === payload.length,
      "an R-tree node's entries do not fill it",
    );
  }

  get frame(): Box {
    return this.axes.map(({ frame }) => frame);
  }

  pointerAt(slot: number): number {
    return this.base + readBits(this.payload, this.pointers + slot * this.pointerWidth, this.pointerWidth);
  }

  childAt(slot: number): Link {
    const offset = this.pointerAt(slot);
    const length = readBits(this.payload, this.lengths + slot * this.lengthWidth, this.lengthWidth);
    checkStored(length <= MAX_BLOCK_BYTES && offset + length <= this.offset, 'an R-tree node lies before its child');
    return { offset, length, level: this.level - 1 };
  }

  entries(): Entry[] {
    const entries: Entry[] = [];
    for (let slot = 0; slot < this.count; slot++) {
      const box = this.axes.map((axis) => axis.spanAt(slot));
      entries.push({ box, pointer: this.pointerAt(slot), length: this.level === 0 ? 0 : this.childAt(slot).length });
    }
    return entries;
  }
}

/** Reads nodes for one pass over a tree. None may come twice, or a damaged tree could have endless paths. */
export class NodeWalk {
  private readonly blocks: IndexBlocks;
  private readonly shape: Shape;
  private readonly seen = new Set<number>();

  constructor(blocks: IndexBlocks, shape: Shape) {
    this.blocks = blocks;
    this.shape = shape;
  }

  read<T>(link: Link, use: (node: Node) => T): T {
    checkStored(!this.seen.has(link.offset), 'an R-tree node has two parents');
    this.seen.add(link.offset);
    return this.blocks.read(link, (payload) => use(new Node(this.shape, link, payload)));
  }
}

export function linkOf({ pointer, length }: Entry, level: number): Link {
  return { offset: pointer, length, level };
}
