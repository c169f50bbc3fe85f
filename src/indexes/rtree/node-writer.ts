// A node's head has a fixed size, so that no deletion can lengthen it:
//
//   node:    | level: u8 | changes: u8 | entries: u32 | pointer base: u48 | pointer width: u8 | length width: u8 |
//            | a frame for each column | fields, end to end in bits |
//   frame:   | kinds: u8 | low: f64 | high: f64 | spread: u32 |
//   fields:  for each column, all entries' kinds, low codes and (in an inner node) high codes; pointers; lengths
import { widthOf, writeBits } from './bit-fields.js';
import { type Box, type Entry, FINITE } from './box.js';
import { Grid, lastLine } from './grid.js';
import { bitsAt, type Shape } from './shape.js';

export const HEAD = { level: 0, changes: 1, count: 2, base: 6, pointerWidth: 12, lengthWidth: 13, size: 14 };
export const FRAME = { kinds: 0, low: 1, high: 9, spread: 17, size: 21 };
export const BASE_BYTES = 6;
/** A child moves whenever it changes. If its offset had a frame, a deletion below could make a node grow. */
const OFFSET_WIDTH = 48;
/** A node takes this many entries whatever the page size, so that a tree narrows toward its root. */
export const MIN_ENTRIES = 4;

/** All that a node's size depends on. */
export interface Outline {
  level: number;
  frame: Box;
  count: number;
  /** The greatest pointer less the least. */
  pointerRange: number;
  longest: number;
}

export interface Draft {
  level: number;
  frame: Box;
  entries: readonly Entry[];
  /** How often the entries were approximated again since they were last exact. */
  changes: number;
}

export function headBytes({ integral }: Shape): number {
  return HEAD.size + FRAME.size * integral.length;
}

/** If a frame has one kind, its entries need not say so. */
export function kindsWidth(kinds: number): number {
  return kinds & (kinds - 1) ? widthOf(kinds) : 0;
}

function pointerWidth({ level, pointerRange }: Outline): number {
  return level === 0 ? widthOf(pointerRange) : OFFSET_WIDTH;
}

export function entryBits(shape: Shape, outline: Outline): number {
  const { level, frame } = outline;
  let bits = pointerWidth(outline) + widthOf(outline.longest);
  for (let column = 0; column < frame.length; column++) {
    const width = widthOf(lastLine(frame[column], bitsAt(shape, level), shape.integral[column]));
    bits += kindsWidth(frame[column].kinds) + (level === 0 ? width : 2 * width);
  }
  return bits;
}

function nodeBytes(shape: Shape, outline: Outline): number {
  return headBytes(shape) + Math.ceil((outline.count * entryBits(shape, outline)) / 8);
}

export function fits(shape: Shape, outline: Outline): boolean {
  return outline.count <= MIN_ENTRIES || nodeBytes(shape, outline) <= shape.pageSize;
}

export function outlineOf({ level, frame, entries }: Draft): Outline & { least: number } {
  let [least, greatest, longest] = [Infinity, 0, 0];
  for (const { pointer, length } of entries) {
    least = Math.min(least, pointer);
    greatest = Math.max(greatest, pointer);
    longest = Math.max(longest, length);
  }
  return { level, frame, count: entries.length, pointerRange: greatest - least, longest, least };
}

export function encodeNode(shape: Shape, draft: Draft): Buffer {
  const { level, frame, entries } = draft;
  const outline = outlineOf(draft);
  const base = level === 0 ? outline.least : 0;
  const out = Buffer.alloc(nodeBytes(shape, outline));
  out[HEAD.level] = level;
  out[HEAD.changes] = Math.min(draft.changes, 255);
  out.writeUInt32LE(entries.length, HEAD.count);
  out.writeUIntLE(base, HEAD.base, BASE_BYTES);
  out[HEAD.pointerWidth] = pointerWidth(outline);
  out[HEAD.lengthWidth] = widthOf(outline.longest);

  let bit = 8 * headBytes(shape);
  const writeField = (width: number, numberOf: (entry: Entry) => number): void => {
    for (let slot = 0; slot < entries.length && width > 0; slot++, bit += width)
      writeBits(out, bit, numberOf(entries[slot]));
  };
  for (const [column, span] of frame.entries()) {
    const grid = new Grid(span, bitsAt(shape, level), shape.integral[column]);
    let spread = 0;
    writeField(kindsWidth(span.kinds), ({ box }) => box[column].kinds);
    writeField(widthOf(grid.last), ({ box }) => {
      const { kinds, low, high } = box[column];
      const code = kinds & FINITE ? grid.codeOf(low) : 0;
      if (level === 0 && high > low) spread = Math.max(spread, grid.codeOf(high) - code);
      return code;
    });
    if (level > 0) writeField(widthOf(grid.last), ({ box }) => grid.codeOf(box[column].high));
    const at = HEAD.size + FRAME.size * column;
    out[at + FRAME.kinds] = span.kinds;
    out.writeDoubleLE(span.low, at + FRAME.low);
    out.writeDoubleLE(span.high, at + FRAME.high);
    out.writeUInt32LE(spread, at + FRAME.spread);
  }
  writeField(out[HEAD.pointerWidth], ({ pointer }) => pointer - base);
  writeField(out[HEAD.lengthWidth], ({ length }) => length);
  return out;
}
