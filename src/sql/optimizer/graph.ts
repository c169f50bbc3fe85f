import type { Expression } from '../../query/expression.js';
import type { Block, Relation } from '../bind/block.js';
import type { Reference } from '../plan/attributes.js';
import type { KeyPair } from '../plan/nodes.js';
import { referencesIn } from './candidate.js';
import { conjunctsOf, impliedBy } from './conjuncts.js';

/** A set of relations has a bit for each. */
export type RelationSet = number;

interface Condition {
  expression: Expression;
  relations: RelationSet;
}

/** What is tested when one more relation joins some others. */
export interface Meeting {
  /** Each has the others' side first. */
  keys: KeyPair[];
  /** All that decide a match, with those of the keys, and without. */
  all: Expression[];
  residual: Expression[];
  /** Those of WHERE, after a left join has filled in its nulls. */
  afterwards: Expression[];
}

const isSubset = (part: RelationSet, whole: RelationSet): boolean => (part & ~whole) === 0;

/** Gives each condition of a block to the first operator that has its columns. */
export class JoinGraph {
  readonly relations: readonly Relation[];
  /** For each relation, the conditions on it alone. */
  readonly own: Expression[][];
  private readonly owners = new Map<Reference, number>();
  private readonly implied = new Map<Expression, Expression[]>();
  private readonly shared: Condition[] = [];
  /** For the right side of a left join, the rest of its ON. */
  private readonly on: Condition[][];

  constructor({ relations, conditions }: Block) {
    this.relations = relations;
    for (const [at, { references }] of relations.entries())
      for (const reference of references) this.owners.set(reference, at);
    this.own = relations.map(() => []);
    this.on = relations.map(({ on }, at) => {
      const parts = on ? conjunctsOf(on).map((part) => this.conditionOf(part)) : [];
      this.own[at].push(
        ...parts.filter((part) => isSubset(part.relations, 1 << at)).map(({ expression }) => expression),
      );
      return parts.filter((part) => !isSubset(part.relations, 1 << at));
    });
    for (const part of conditions.flatMap(conjunctsOf)) this.place(this.conditionOf(part));
  }

  setOf(expression: Expression): RelationSet {
    return referencesIn([expression]).reduce(
      (set, reference) => set | (1 << (this.owners.get(reference) as number)),
      0,
    );
  }

  /** What was made of a condition on several tables, for their scans. */
  impliedBy(condition: Expression): Expression[] {
    return this.implied.get(condition) ?? [];
  }

  /** Whether the relation may join these. A left join waits for every table that its ON names. */
  mayJoin(set: RelationSet, next: number): boolean {
    return (set & (1 << next)) === 0 && this.on[next].every(({ relations }) => isSubset(relations, set | (1 << next)));
  }

  meeting(set: RelationSet, next: number): Meeting {
    const bit = 1 << next;
    const due = this.shared.filter(({ relations }) => relations & bit && isSubset(relations, set | bit));
    const isOuter = this.relations[next].on !== undefined;
    const [all, afterwards] = (isOuter ? [this.on[next], due] : [due, []]).map((list) =>
      list.map(({ expression }) => expression),
    );
    const meeting: Meeting = { keys: [], all, residual: [], afterwards };
    for (const test of all) {
      const sides = test.kind === 'compare' && test.operator === '=' ? [test.left, test.right] : [];
      const [own, other] = [
        sides.find((side) => this.setOf(side) === bit),
        sides.find((side) => this.setOf(side) !== 0 && isSubset(this.setOf(side), set)),
      ];
      if (own && other) meeting.keys.push([other, own]);
      else meeting.residual.push(test);
    }
    return meeting;
  }

  /** The attributes that conditions still look at, once these relations are joined. */
  pending(set: RelationSet): Reference[] {
    const later = this.on.flatMap((conditions, at) => (set & (1 << at) ? [] : conditions));
    const open = this.shared.filter(({ relations }) => !isSubset(relations, set));
    return referencesIn([...later, ...open].map(({ expression }) => expression));
  }

  private conditionOf(expression: Expression): Condition {
    return { expression, relations: this.setOf(expression) };
  }

  private place({ expression, relations }: Condition): void {
    const inner = [...this.relations.keys()].filter((at) => this.relations[at].on === undefined);
    const only = inner.find((at) => isSubset(relations, 1 << at));
    if (only !== undefined) {
      this.own[only].push(expression);
      return;
    }
    this.shared.push({ expression, relations });
    for (const at of inner) {
      const implied = impliedBy(expression, (part) => this.setOf(part) === 1 << at);
      if (implied === undefined) continue;
      this.own[at].push(implied);
      this.implied.set(expression, [...this.impliedBy(expression), implied]);
    }
  }
}
