// Where a new entry goes, and how a full node is cut. Lengths are shares of the root's frame, so units do not matter.
import { type Box, centreOf, type Entry } from './box.js';
import type { Shape } from './shape.js';

export class Placement {
  private readonly shape: Shape;
  private readonly scales: number[];

  constructor(shape: Shape, whole: Box) {
    this.shape = shape;
    this.scales = whole.map(({ low, high }) => (high > low ? high - low : 1));
  }

  /** The child whose sides would grow least, and of those the smallest. A kind that it lacks counts as a whole side. */
  chooseChild(children: readonly Entry[], box: Box): number {
    let [best, leastGrowth, leastSize] = [0, Infinity, Infinity];
    for (let slot = 0; slot < children.length; slot++) {
      let growth = 0;
      let size = 0;
      for (let column = 0; column < box.length && growth <= leastGrowth; column++) {
        const { kinds, low, high } = children[slot].box[column];
        const span = box[column];
        growth += span.kinds & ~kinds ? 1 : Math.max(low - span.low, span.high - high, 0) / this.scales[column] || 0;
        size += Math.max(high - low, 0) / this.scales[column];
      }
      if (growth < leastGrowth || (growth === leastGrowth && size <= leastSize))
        [best, leastGrowth, leastSize] = [slot, growth, size];
    }
    return best;
  }

  /** Cuts at the median of the dimension in which the entries' centres lie furthest apart. */
  halve(entries: readonly Entry[]): [Entry[], Entry[]] {
    const candidates = this.shape.dimensions.map((columns) => {
      const centres = new Float64Array(entries.length);
      for (let slot = 0; slot < entries.length; slot++) centres[slot] = centreOf(entries[slot].box, columns);
      const sorted = centres.slice().sort();
      const length = (sorted[sorted.length - 1] - sorted[0]) / this.scales[columns[0]] || 0;
      return { centres, sorted, length };
    });
    const { centres, sorted } = candidates.reduce((best, other) => (other.length > best.length ? other : best));
    const half = entries.length >> 1;
    const median = sorted[half];
    let ties = half - sorted.indexOf(median);
    const halves: [Entry[], Entry[]] = [[], []];
    for (let slot = 0; slot < entries.length; slot++) {
      const lower = centres[slot] < median || (centres[slot] === median && ties-- > 0);
      halves[lower ? 0 : 1].push(entries[slot]);
    }
    return halves;
  }
}
