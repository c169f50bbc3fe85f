// What the optimizers of Chen, Gehrke and Korn differ in: which tags they try before an operator, and which plans they keep.
import { FrcError } from '../../errors.js';
import type { JoinMethod, Optimizer } from '../../sql-types.js';
import type { Catalog } from '../catalog.js';
import type { Attributes, Reference } from '../plan/attributes.js';
import { type Candidate, explicitCost, tagKey } from './candidate.js';
import { Costs } from './costs.js';
import { Estimates } from './estimates.js';

type Tag = readonly Reference[];
/** What it is likely to cost later that an attribute stays compressed. It is negative where that will pay. */
export type Outlook = (reference: Reference) => number;

const MAX_PLANS = 1_000_000;

export function isBetter(left: Candidate, right: Candidate): boolean {
  return left.misses < right.misses || (left.misses === right.misses && left.cost < right.cost);
}

export class Search {
  readonly catalog: Catalog;
  readonly attributes: Attributes;
  readonly costs: Costs;
  readonly estimates: Estimates;
  readonly forced: JoinMethod | undefined;
  /** Two-Step is `eager` and then `opt`. */
  optimizer: Optimizer;
  /** If set, only these joins are tried. */
  shape: ReadonlySet<string> | undefined;
  plansPriced = 0;

  constructor(
    catalog: Catalog,
    attributes: Attributes,
    options: { optimizer: Optimizer; join?: JoinMethod; memory: number },
  ) {
    this.catalog = catalog;
    this.attributes = attributes;
    this.costs = new Costs(catalog, options.memory);
    this.estimates = new Estimates(catalog);
    this.optimizer = options.optimizer;
    this.forced = options.join;
  }

  /** What may stay compressed as the inputs go into an operator, which must see the values of `needed`. */
  tags(inputs: readonly Candidate[], needed: Tag, outlook: Outlook): Tag[] {
    const { optimizer, costs } = this;
    const all = inputs.flatMap(({ tag }) => tag);
    const lazy = all.filter((reference) => !needed.includes(reference));
    if (optimizer === 'eager' || optimizer === 'lazy' || optimizer === 'transient')
      return [{ eager: [], lazy, transient: all }[optimizer]];
    if (optimizer === 'opt') {
      this.checkRoom(2 ** all.length);
      return all.reduce<Tag[]>((tags, reference) => tags.flatMap((tag) => [tag, [...tag, reference]]), [[]]);
    }
    // Beyond the paper's two: text is far cheaper to decode in its scan than to fetch later for as many rows.
    const waits = inputs.flatMap((input) =>
      input.tag.filter((reference) => outlook(reference) <= explicitCost(costs, input, reference)),
    );
    return [all, ...[lazy, waits].filter((tag) => tag.length < all.length)];
  }

  /** The cheapest for each tag, and of those for Min-K the K with the best outlook. */
  best(candidates: Iterable<Candidate>, outlook: Outlook): Candidate[] {
    const byTag = new Map<string, Candidate>();
    for (const candidate of candidates) {
      const [key, before] = [tagKey(candidate), byTag.get(tagKey(candidate))];
      if (before === undefined || isBetter(candidate, before)) byTag.set(key, candidate);
    }
    const kept = [...byTag.values()];
    if (!this.optimizer.startsWith('min-')) return kept;
    const ranked = kept.map((candidate) => ({
      candidate,
      rank: candidate.tag.reduce((sum, reference) => sum + outlook(reference), candidate.cost),
    }));
    ranked.sort((left, right) => left.candidate.misses - right.candidate.misses || left.rank - right.rank);
    return ranked.slice(0, Number(this.optimizer.slice('min-'.length))).map(({ candidate }) => candidate);
  }

  /** Counts a plan as priced. */
  priced(candidate: Candidate): Candidate {
    this.plansPriced++;
    if (this.optimizer === 'opt') this.checkRoom(0);
    return candidate;
  }

  private checkRoom(plans: number): void {
    if (this.plansPriced + plans > MAX_PLANS)
      throw new FrcError(
        'limit',
        `opt and two-step price at most ${MAX_PLANS} plans, and this query has too many text columns for that; use min-2`,
      );
  }
}
