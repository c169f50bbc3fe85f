import type { Expression } from '../../query/expression.js';
import type { Reference } from '../plan/attributes.js';
import type { KeyPair } from '../plan/nodes.js';
import { type Candidate, referencesIn, retagged } from './candidate.js';
import { allOf } from './conjuncts.js';
import type { JoinGraph, Meeting, RelationSet } from './graph.js';
import { type JoinFacts, joinsOf, seenByJoin } from './join-methods.js';
import { canSeek } from './scans.js';
import type { Outlook, Search } from './search.js';
import { joinIndexesOf } from './star.js';
import { afterStep } from './steps.js';

/** Of each size, only this many sets of relations are taken further: the cheapest. Up to nine tables, that is all. */
const MAX_SETS = 128;

const leastCost = (candidates: readonly Candidate[]): number => Math.min(...candidates.map(({ cost }) => cost));

/** Finds the order of a block's joins by dynamic programming. One table joins at a time, on either side. */
export class JoinOrder {
  private readonly search: Search;
  private readonly graph: JoinGraph;
  /** The ways to read each relation. */
  private readonly leaves: readonly Candidate[][];
  private readonly wanted: readonly Reference[];
  private readonly sizes = new Map<RelationSet, number>();

  /** `wanted` are the attributes that are needed after the joins. */
  constructor(search: Search, graph: JoinGraph, leaves: readonly Candidate[][], wanted: readonly Reference[]) {
    this.search = search;
    this.graph = graph;
    this.leaves = leaves;
    this.wanted = wanted;
  }

  /** How many rows a set of relations gives. It must not depend on their order, so they are taken as they are written. */
  rowsOf(set: RelationSet): number {
    let rows = this.sizes.get(set);
    if (rows === undefined) {
      const last = 31 - Math.clz32(set);
      const rest = set ^ (1 << last);
      rows = this.leaves[last][0].rows;
      if (rest !== 0) {
        const meeting = this.graph.meeting(rest, last);
        rows = this.joinedRows(rest, last, meeting).rows * this.share(meeting.afterwards);
      }
      this.sizes.set(set, rows);
    }
    return rows;
  }

  async best(outlookAfter: (set: RelationSet) => Outlook): Promise<Candidate[]> {
    const { graph, leaves, search } = this;
    const numbers = [...leaves.keys()];
    let level = new Map(numbers.filter((at) => !graph.relations[at].on).map((at) => [1 << at, leaves[at]]));
    for (let size = 1; size < leaves.length; size++) {
      const larger = new Map<RelationSet, Candidate[]>();
      for (const [set, candidates] of level) {
        const open = numbers
          .filter((at) => graph.mayJoin(set, at))
          .map((at) => ({ at, meeting: graph.meeting(set, at) }));
        const linked = open.filter(({ meeting }) => meeting.all.length > 0);
        for (const { at, meeting } of linked.length > 0 ? linked : open) {
          const outlook = outlookAfter(set | (1 << at));
          const joined = await this.extend(set, at, meeting, candidates, outlook);
          if (joined.length > 0)
            larger.set(set | (1 << at), search.best([...(larger.get(set | (1 << at)) ?? []), ...joined], outlook));
        }
      }
      level = new Map([...larger].sort(([, left], [, right]) => leastCost(left) - leastCost(right)).slice(0, MAX_SETS));
    }
    return [...level.values()][0];
  }

  private share(conditions: Meeting['all']): number {
    const { estimates } = this.search;
    // What a condition implies for single tables has been counted in their rows.
    const rest = (condition: Expression): number =>
      this.graph
        .impliedBy(condition)
        .reduce((share, part) => share / (estimates.share(part) || 1), estimates.share(condition));
    return conditions.reduce((share, condition) => share * Math.min(rest(condition), 1), 1);
  }

  /** Before its own conditions. */
  private sizeOf(at: number): number {
    const { source } = this.graph.relations[at];
    return Math.max(
      source.kind === 'table' ? this.search.catalog.tables[source.table].set.rowCount : this.leaves[at][0].rows,
      1,
    );
  }

  private joinedRows(set: RelationSet, next: number, { keys, residual }: Meeting): { pairs: number; rows: number } {
    // Several keys between two tables are taken for one key of the smaller.
    const domains = new Map<number, number>();
    for (const pair of keys) {
      const other = 31 - Math.clz32(this.graph.setOf(pair[0]));
      const sizes = [this.sizeOf(other), this.sizeOf(next)];
      const [before, own] = [domains.get(other), this.search.estimates.domain(pair, sizes)];
      domains.set(other, before ? Math.max(before, own, Math.min(before * own, ...sizes)) : own);
    }
    const pairs = [...domains.values()].reduce(
      (rows, domain) => rows / domain,
      this.rowsOf(set) * this.leaves[next][0].rows,
    );
    return {
      pairs,
      rows: Math.max(pairs * this.share(residual), this.graph.relations[next].on ? this.rowsOf(set) : 0),
    };
  }

  /** With the new relation as the built side, and as the probing side where that is another plan. */
  private async factsOf(set: RelationSet, next: number, meeting: Meeting, live: Reference[]): Promise<JoinFacts[]> {
    const { search, graph } = this;
    const { source, on, references } = graph.relations[next];
    const name = `${references[0]?.column.index} after ${set}`;
    const { pairs, rows } = this.joinedRows(set, next, meeting);
    const facts: JoinFacts = {
      ...meeting,
      name,
      outer: on !== undefined,
      pairs,
      rows: on ? rows : this.rowsOf(set | (1 << next)),
      live,
    };
    const turned = {
      ...facts,
      name: `${name} turned`,
      keys: meeting.keys.map(([left, right]): KeyPair => [right, left]),
    };
    if (source.kind === 'table') {
      const [pair, ...others] = meeting.keys;
      facts.table = { rows: this.sizeOf(next), seekable: meeting.keys.find(([, own]) => canSeek(search, own)) };
      if (others.length === 0 && pair?.every(({ kind }) => kind === 'column'))
        facts.star = {
          fact: 31 - Math.clz32(graph.setOf(pair[0])),
          indexes: await joinIndexesOf(search.catalog, pair),
        };
    }
    return on || (set & (set - 1)) === 0 ? [facts] : [facts, turned];
  }

  private async extend(
    set: RelationSet,
    next: number,
    meeting: Meeting,
    candidates: readonly Candidate[],
    outlook: Outlook,
  ): Promise<Candidate[]> {
    const { search, graph } = this;
    const wanted = new Set([...this.wanted, ...graph.pending(set | (1 << next))]);
    const kept = new Set([...wanted, ...referencesIn(meeting.afterwards)]);
    const live = [...candidates[0].live, ...this.leaves[next][0].live].filter((reference) => kept.has(reference));
    const [facts, turned] = await this.factsOf(set, next, meeting, live);
    const leaves = this.leaves[next];
    function* joins(): Generator<Candidate> {
      for (const left of candidates) {
        for (const right of leaves) {
          for (const tag of search.tags(
            [left, right],
            seenByJoin(search, meeting, [...left.tag, ...right.tag]),
            outlook,
          )) {
            const [input, built] = [left, right].map((side) => retagged(search.costs, side, tag));
            yield* joinsOf(search, facts, { input, built });
            if (turned) yield* joinsOf(search, turned, { input: built, built: input });
          }
        }
      }
    }
    const [joined, condition] = [search.best(joins(), outlook), allOf(meeting.afterwards)];
    return condition && joined.length > 0
      ? afterStep(search, joined, { kind: 'filter', condition }, wanted, outlook)
      : joined;
  }
}
