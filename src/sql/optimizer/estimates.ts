// Guesses at numbers of rows. Values are taken to be spread evenly, and columns to be independent.
import type { Expression, ExpressionOf, Key } from '../../query/expression.js';
import { operandsOf } from '../../query/expression.js';
import { doubleOfKey, successor } from '../../query/keys.js';
import type { Catalog } from '../catalog.js';
import { originOf } from '../plan/attributes.js';
import type { KeyPair } from '../plan/nodes.js';

const GUESS = { equal: 0.05, range: 0.3, like: 0.1, isNull: 0.05, distinct: 200 };

interface Spread {
  distinct: number;
  /** Of the values, for all but text. */
  range?: [number, number];
}

function numberOf(key: Key, { type }: Expression): number {
  return type === 'double' ? doubleOfKey(key as bigint) : Number(key);
}

export class Estimates {
  private readonly catalog: Catalog;

  constructor(catalog: Catalog) {
    this.catalog = catalog;
  }

  /** In at most this many rows. */
  distinct(expression: Expression, rows: number): number {
    if (expression.kind === 'column') return Math.min(this.spread(expression)?.distinct ?? rows, rows);
    if (expression.type === 'boolean') return 2;
    const all = operandsOf(expression).reduce((product, operand) => product * this.distinct(operand, rows), 1);
    return Math.min(all, rows, expression.kind === 'call' ? GUESS.distinct : Infinity);
  }

  /** The share of rows that meet a condition. */
  share(condition: Expression): number {
    switch (condition.kind) {
      case 'constant':
        return Number(condition.value === 1n);
      case 'not':
        return 1 - this.share(condition.operand);
      case 'or':
        return 1 - condition.operands.reduce((rest, operand) => rest * (1 - this.share(operand)), 1);
      case 'and':
        return this.shareOfAll(condition.operands);
      case 'within':
        return this.shareWithin(condition);
      case 'is':
        return condition.value === null ? GUESS.isNull : GUESS.range;
      case 'compare':
        return condition.operator === '=' ? GUESS.equal : condition.operator === '!=' ? 1 - GUESS.equal : GUESS.range;
      default:
        return GUESS.like;
    }
  }

  /** How many values two joined keys are drawn from, in tables of these sizes. */
  domain(pair: KeyPair, rows: readonly number[]): number {
    const spreads = pair.map((key, side) => this.spread(key) ?? { distinct: this.distinct(key, rows[side]) });
    const counts = spreads.map(({ distinct }) => distinct);
    const widths = spreads.map(({ range }: Spread) => (range ? range[1] - range[0] + 1 : Number.NaN));
    // A key that leaves gaps in its range leaves the same in the column that refers to it.
    const dense = Math.max(...widths) * Math.min(counts[0] / widths[0], counts[1] / widths[1]);
    return Math.max(1, Math.min(...counts), Math.min(Math.max(...counts), dense || Infinity));
  }

  /** The two ends of a range are not independent: they rule out different rows. */
  private shareOfAll(operands: readonly Expression[]): number {
    const shares = new Map<unknown, number>();
    for (const operand of operands) {
      const test = operand.kind === 'not' ? operand.operand : operand;
      const isEnd = test.kind === 'within' && test.edges.length === 1 && this.spread(test.operand)?.range;
      const subject = isEnd ? test.operand : operand;
      const [before, own] = [shares.get(subject) ?? 1, this.share(operand)];
      shares.set(subject, Math.max(before + own - 1, before * own * 0.01));
    }
    return [...shares.values()].reduce((product, share) => product * share, 1);
  }

  private shareWithin({ operand, edges }: ExpressionOf<'within'>): number {
    const spread = this.spread(operand);
    let share = 0;
    for (let at = 0; at < edges.length; at += 2) {
      if (edges[at + 1] === successor(edges[at])) share += spread ? 1 / spread.distinct : GUESS.equal;
      else if (spread?.range === undefined) share += at + 1 < edges.length ? GUESS.like : 0.5;
      else {
        const [least, end] = [spread.range[0], spread.range[1] + Number(operand.type !== 'double')];
        const [from, to] = [
          numberOf(edges[at], operand),
          at + 1 < edges.length ? numberOf(edges[at + 1], operand) : end,
        ];
        share += Math.max(Math.min(to, end) - Math.max(from, least), 0) / (end - least) || 0;
      }
    }
    return Math.min(share, 1);
  }

  private spread(expression: Expression): Spread | undefined {
    const origin = expression.kind === 'column' ? originOf(expression) : undefined;
    if (origin === undefined) return undefined;
    const { statistics } = this.catalog.tables[origin.table];
    const rows = Math.max(statistics.rows, 1);
    if (expression.type === 'text') return { distinct: Math.min(statistics.text(origin.column).entries ?? rows, rows) };
    const ends = statistics.range(origin.column);
    const range = ends && ([numberOf(ends.least, expression), numberOf(ends.greatest, expression)] as [number, number]);
    if (range === undefined || !Number.isFinite(range[1] - range[0])) return { distinct: rows };
    return { distinct: expression.type === 'double' ? rows : Math.min(range[1] - range[0] + 1, rows), range };
  }
}
