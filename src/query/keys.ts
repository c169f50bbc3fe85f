// The order of values. Every key has a successor, so every range can include its start and exclude its end.
import type { Key, Scalar } from './expression.js';

export const MAX_INT64 = 2n ** 63n - 1n;
export const MIN_INT64 = -(2n ** 63n);

const doubles = new Float64Array(1);
const bits = new BigInt64Array(doubles.buffer);

/** For a double, what the kernel `keysOfDoubles` gives. */
export function keyOf(value: Scalar): Key {
  if (typeof value !== 'number') return value;
  if (Number.isNaN(value)) return MAX_INT64;
  doubles[0] = Math.abs(value);
  return value < 0 ? -bits[0] : bits[0];
}

export function doubleOfBits(pattern: bigint): number {
  bits[0] = pattern;
  return doubles[0];
}

export function doubleOfKey(key: bigint): number {
  return key < 0n ? -doubleOfBits(-key) : doubleOfBits(key);
}

export function successor(key: Key): Key {
  return typeof key === 'string' ? `${key}\0` : key + 1n;
}

export function compareKeys(left: Key, right: Key): number {
  return left < right ? -1 : Number(left > right);
}

/** How many of the ascending edges are at most `key`. */
export function edgesReached(edges: readonly Key[], key: Key): number {
  let [reached, end] = [0, edges.length];
  while (reached < end) {
    const middle = (reached + end) >> 1;
    if (edges[middle] <= key) reached = middle + 1;
    else end = middle;
  }
  return reached;
}

/** The least integer that reaches `edge` when it is multiplied by the positive `factor`. */
export function divideEdge(edge: bigint, factor: bigint): bigint {
  return edge / factor + (edge % factor > 0n ? 1n : 0n);
}
