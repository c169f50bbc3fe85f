import type { Address } from '../../kernels/heap.js';
import type { Stream } from '../stream.js';
import type { Planning } from '../writing.js';
import { roundFactor } from './factor.js';
import { multipleRelation } from './multiple.js';
import { productPredictor } from './product.js';
import { findProduct } from './product-search.js';
import { fitStepwise } from './regression.js';
import { COST_PER_PARENT, type Predictor, type Relation, residualRelation } from './relation.js';
import { sumPredictor, type Term } from './sum.js';

const PROBE_ROWS = 128;
const MAX_TERMS = 6;
/** Products are tried on pairs, so among fewer neighbours. */
const MAX_FACTORS = 10;

/** A stream's values at the probe rows. */
interface Probe {
  integers: Address;
  doubles: Float64Array;
  mask: Address;
}

/** Rounds to a whole number or to one digit if that is within a few percent, as exact formulas have it. */
function snap(factor: number): number {
  const round = roundFactor(factor, 1);
  if (Math.abs(Math.abs(factor) - 1) < 0.25) return Math.sign(factor);
  return Math.abs(round - factor) < 0.05 * Math.abs(factor) ? round : roundFactor(factor, 3);
}

/** Finds sums, products and multiples of other streams that predict one, from a few rows spread over the segment. */
export class FormulaSearch {
  private readonly planning: Planning;
  private readonly size: number;
  private readonly residuals: Address;
  private readonly probes = new Map<Stream, Probe>();

  constructor(planning: Planning, rows: number) {
    this.planning = planning;
    this.size = Math.min(rows, PROBE_ROWS);
    this.residuals = planning.arena.allocate(8 * this.size);
  }

  /** `parents` come nearest first. */
  find(child: Stream, parents: readonly Stream[]): Relation[] {
    const { kernels } = this.planning.arena;
    const peers = parents.filter((parent) => parent.role === child.role);
    const predictors = peers.map((stream) => sumPredictor(kernels, [{ stream, factor: 1 }]));
    const relations: Relation[] = [];
    if (child.role === 'quantity' && peers.length > 0) {
      predictors.push(...this.fitSums(child, peers).map((terms) => sumPredictor(kernels, terms)));
      const near = peers.slice(0, MAX_FACTORS);
      const found = findProduct(
        this.probe(child).doubles,
        near.map((stream) => this.probe(stream).doubles),
      );
      if (found)
        predictors.push(productPredictor(kernels, near[found.left], near[found.right], found.divides, found.factor));
      relations.push(...this.findMultiples(child, peers));
    }
    const alone = this.spread(child, this.probe(child).integers);
    let best: Predictor | undefined;
    let bestSpread = 0.97 * alone;
    for (const predictor of predictors) {
      const inputs = predictor.parents.map((parent) => this.probe(parent).integers);
      predictor.subtract(this.probe(child).integers, inputs, this.size, this.residuals);
      const spread = this.spread(child, this.residuals) + (inputs.length - 1) * COST_PER_PARENT * alone;
      if (spread < bestSpread) [best, bestSpread] = [predictor, spread];
    }
    if (best) relations.push(residualRelation(this.planning, child, best));
    return relations;
  }

  private spread(child: Stream, values: Address): number {
    return this.planning.arena.kernels.measureSpread(values, this.probe(child).mask, this.size);
  }

  private fitSums(child: Stream, peers: Stream[]): Term[][] {
    const { doubles, mask } = this.probe(child);
    const sorted = doubles.toSorted();
    const median = sorted[this.size >> 1];
    const width = sorted[Math.floor(0.9 * this.size)] - sorted[Math.floor(0.1 * this.size)] + 1;
    // Without weights, the few largest values would decide the fit.
    const weights = doubles.map(
      (value, row) => (mask === 0 ? 1 : this.planning.arena.heap.u8[mask + row]) / (width + Math.abs(value - median)),
    );
    const fits = fitStepwise(
      doubles,
      peers.map((peer) => this.probe(peer).doubles),
      weights,
      MAX_TERMS,
    );
    return fits.flatMap(({ inputs, factors }) =>
      [snap, (factor: number) => roundFactor(factor, 4), (factor: number) => roundFactor(factor, 10)].map((round) =>
        inputs.map((input, term) => ({ stream: peers[input], factor: round(factors[term]) })),
      ),
    );
  }

  private findMultiples(child: Stream, peers: Stream[]): Relation[] {
    const values = this.probe(child).doubles;
    return peers.flatMap((peer) => {
      const divisors = this.probe(peer).doubles;
      let [saved, misses] = [0, 0];
      for (let row = 0; row < this.size && misses <= this.size / 16; row++) {
        if (divisors[row] < 2 || values[row] === 0) continue;
        if (values[row] % divisors[row] !== 0) misses++;
        else if (values[row] !== divisors[row]) saved += Math.log2(divisors[row]);
      }
      return misses <= this.size / 16 && saved > 2 * this.size
        ? [multipleRelation(child, peer, (0.8 * saved) / this.size)]
        : [];
    });
  }

  private probe(stream: Stream): Probe {
    let probe = this.probes.get(stream);
    if (probe === undefined) {
      const { arena } = this.planning;
      const take = (items: Address, itemSize: number): Address => {
        const out = arena.allocate(itemSize * this.size);
        arena.kernels.sampleRuns(items, stream.vector.count, itemSize, this.size, 1, out);
        return out;
      };
      const integers = take(stream.values, 8);
      const mask = stream.vector.rows.mask && take(stream.vector.rows.mask, 1);
      const { i32, u32 } = arena.heap;
      const doubles = new Float64Array(this.size).map(
        (_, row) => u32[integers / 4 + 2 * row] + i32[integers / 4 + 2 * row + 1] * 2 ** 32,
      );
      probe = { integers, mask, doubles };
      this.probes.set(stream, probe);
    }
    return probe;
  }
}
