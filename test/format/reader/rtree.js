// Follows docs/format-rtree.md.
import { Bytes, times } from './notation.js';

const widthOf = (number) => (number === 0 ? 0 : number.toString(2).length);

function readNode(payload, bits, integral) {
  const source = new Bytes(payload);
  const [level, changes, count] = [source.u8(), source.u8(), source.take(4).readUInt32LE()];
  const [base, pointerWidth, lengthWidth] = [source.take(6).readUIntLE(0, 6), source.u8(), source.u8()];
  const double = () => source.take(8).readDoubleLE();
  const frames = integral.map(() => ({
    kinds: source.u8(),
    low: double(),
    high: double(),
    spread: source.take(4).readUInt32LE(),
  }));
  const packed = source.rest();
  let at = 0;
  const number = (width) => {
    let value = 0;
    for (let weight = 1, end = at + width; at < end; at++, weight *= 2)
      value += weight * ((packed[at >> 3] >> (at & 7)) & 1);
    return value;
  };
  const field = (width) => times(count, () => number(width));

  const axes = frames.map(({ kinds, low, high, spread }, axis) => {
    const most = 2 ** (level === 0 ? bits : Math.min(2 * bits, 32)) - 1;
    const last = !(kinds & 1) || low === high ? 0 : Math.min(most, integral[axis] ? high - low : most);
    const line = (code) =>
      code > last ? Infinity : code === last ? high : Math.min(high, low + code * ((high - low) / last));
    const held = [1, 2, 4, 8].includes(kinds) ? times(count, () => kinds) : field(widthOf(kinds));
    const codes = field(widthOf(last));
    const highs = level === 0 ? codes.map((code) => code + spread) : field(widthOf(last));
    return codes.map((code, slot) => ({ kinds: held[slot], code, from: line(code), below: line(highs[slot] + 1) }));
  });
  const [pointers, lengths] = [field(pointerWidth), field(lengthWidth)];
  if (Math.ceil(at / 8) !== packed.length) throw new Error('the fields do not fill the node');
  const entries = pointers.map((pointer, slot) => ({
    pointer: base + pointer,
    length: lengths[slot],
    axes: axes.map((axis) => axis[slot]),
  }));
  return { level, changes, frames, entries, bytes: payload.length };
}

/** Blocks never change, and tests read a tree again after each small change. */
const parsed = new WeakMap();

/** Every node, parents first. In an entry's axis, coordinates are at least `from` and less than `below`. */
export function readRtree(state, integral, payloadAt) {
  const source = new Bytes(state);
  const [bits, height] = [source.u8(), source.u8()];
  const nodesUnder = (place) => {
    const payload = payloadAt(place);
    const node = parsed.get(payload) ?? readNode(payload, bits, integral);
    parsed.set(payload, node);
    const children = node.level === 0 ? [] : node.entries;
    return [node, ...children.flatMap(({ pointer, length }) => nodesUnder({ offset: pointer, length }))];
  };
  const nodes = height === 0 ? [] : nodesUnder(source.place());
  source.end();
  return nodes;
}
