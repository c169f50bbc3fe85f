import type { ExprCall } from 'pgsql-ast-parser';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { choice, coalesce } from '../../query/calls.js';
import { arithmetic, describeType, isNumber } from '../../query/coerce.js';
import { asCondition, compare, not } from '../../query/conditions.js';
import { constant, DOUBLE, type Expression, INTEGER, NULL } from '../../query/expression.js';
import type { Binder } from '../../query/sql/bind.js';
import { type Attributes, idOf, replaced, signatureOf, someNode } from '../plan/attributes.js';
import type { Aggregate, Computed } from '../plan/nodes.js';
import { type Block, computed, type Step } from './block.js';

type Wanted = Aggregate & { distinct: boolean };

const whole = (value: number): Expression => constant(INTEGER, BigInt(value));
const only = (condition: Expression, value: Expression): Expression => choice([condition], [value, NULL]);

/** The keys and aggregates of one SELECT. */
export class Grouping {
  /** An aggregate's arguments are being bound. */
  isInside = false;
  private readonly attributes: Attributes;
  private readonly keys = new Map<string, Computed>();
  private readonly aggregates = new Map<string, Wanted>();

  constructor(attributes: Attributes) {
    this.attributes = attributes;
  }

  get isEmpty(): boolean {
    return this.keys.size + this.aggregates.size === 0;
  }

  hasKey(expression: Expression): boolean {
    return this.keys.has(signatureOf(expression));
  }

  addKey(expression: Expression, name: string): void {
    if (!this.hasKey(expression))
      this.keys.set(signatureOf(expression), computed(this.attributes, { name, expression }));
  }

  /** Throws if the expression has an aggregate. */
  refuseIn(place: string, expression: Expression): Expression {
    if (someNode(expression, (node) => this.isAggregate(node)))
      throw new FrcError('usage', `an aggregate cannot stand in ${place}`);
    return expression;
  }

  /** Undefined unless the function is an aggregate. */
  bind(binder: Binder, node: ExprCall): Expression | undefined {
    const name = binder.syntax.nameOf(node.function.name).toLowerCase();
    if (!/^(?:count|sum|avg|min|max)$/.test(name)) return undefined;
    const [argument, ...others] = node.args;
    const distinct = node.distinct === 'distinct';
    const isStar = argument === undefined || (argument.type === 'ref' && argument.name === '*' && !argument.table);
    if (others.length > 0 || (isStar && (name !== 'count' || distinct)))
      throw new FrcError('usage', `${name} takes one value`);
    this.isInside = true;
    let input = isStar ? undefined : binder.expression(argument);
    if (name === 'sum' && input?.type === 'boolean')
      input = choice([asCondition(input), not(asCondition(input))], [whole(1), whole(0), NULL]);
    if (node.filter) input = only(binder.condition(node.filter), input ?? whole(1));
    this.isInside = false;
    if (input) this.refuseIn('another', input);
    if (input && (name === 'sum' || name === 'avg') && !isNumber(input) && input.type !== 'null')
      throw new FrcError('usage', `${name} needs a number, and found ${describeType(input)}`);
    const label = binder.syntax.textOf(node);
    if (name !== 'avg')
      return this.want(name as Aggregate['name'], input, distinct && name !== 'min' && name !== 'max', label);
    const [sum, count] = (['sum', 'count'] as const).map((part) =>
      this.want(part, input, distinct, `${part} for ${label}`),
    );
    return sum.type === 'null' ? constant(DOUBLE, null) : arithmetic('/', sum, count);
  }

  /** The expression in terms of the keys and aggregates. */
  lifted(expression: Expression): Expression {
    return replaced(expression, (node) => {
      if (node.kind === 'constant' || this.isAggregate(node)) return node;
      const key = this.keys.get(signatureOf(node));
      if (key || node.kind !== 'column') return key?.reference;
      throw new FrcError('usage', `"${printable(node.column.name)}" must be in GROUP BY, or inside an aggregate`);
    });
  }

  /**
   * Distinct values are found by grouping on them too, and then grouping again. Where there are several such inputs,
   * each row is first repeated for each of them, with the others null.
   */
  steps(block: Pick<Block, 'relations'>): Step[] {
    const { attributes } = this;
    const [keys, all] = [[...this.keys.values()], [...this.aggregates.values()]];
    const inputs = new Map(
      all.flatMap(({ distinct, input }) => (distinct && input ? [[signatureOf(input), input] as const] : [])),
    );
    if (inputs.size === 0) return [{ kind: 'group', keys, aggregates: all }];
    const copy = attributes.create('copy', INTEGER);
    const values = [...inputs].map((_, at) => [BigInt(at)]);
    if (inputs.size > 1)
      block.relations.push({ source: { kind: 'values', values, source: 'one for each DISTINCT' }, references: [copy] });
    const inCopy = (at: number, value: Expression): Expression =>
      inputs.size > 1 ? only(compare('=', copy, whole(at)), value) : value;
    const distinct = new Map(
      [...inputs].map(([signature, input], at) => [
        signature,
        computed(attributes, { name: 'value', expression: inCopy(at, input) }),
      ]),
    );
    const partials: Aggregate[] = [];
    const counts: Computed[] = [];
    const aggregates = all.map(({ reference, name, input, distinct: isDistinct }): Aggregate => {
      if (isDistinct && input) return { reference, name, input: distinct.get(signatureOf(input))?.reference };
      const partial = attributes.holding(reference.column.name, reference);
      partials.push({ reference: partial, name, input: inputs.size > 1 ? inCopy(0, input ?? whole(1)) : input });
      if (name !== 'count') return { reference, name, input: partial };
      const total = attributes.holding(reference.column.name, reference);
      counts.push({ reference, expression: coalesce([total, whole(0)]) });
      return { reference: total, name: 'sum', input: partial };
    });
    const finer = new Map([...keys, ...distinct.values()].map((key) => [idOf(key.reference), key]));
    return [
      { kind: 'group', keys: [...finer.values()], aggregates: partials },
      { kind: 'group', keys: keys.map(({ reference }) => ({ reference, expression: reference })), aggregates },
      ...(counts.length > 0 ? [{ kind: 'project' as const, computed: counts }] : []),
    ];
  }

  private isAggregate(node: Expression): boolean {
    return (
      node.kind === 'column' && [...this.aggregates.values()].some(({ reference }) => idOf(reference) === idOf(node))
    );
  }

  private want(name: Aggregate['name'], input: Expression | undefined, distinct: boolean, label: string): Expression {
    const signature = `${name} ${distinct} ${input ? signatureOf(input) : ''}`;
    const create = () =>
      name === 'count' || !input ? this.attributes.create(label, INTEGER) : this.attributes.holding(label, input);
    const wanted = this.aggregates.get(signature) ?? { reference: create(), name, input, distinct };
    this.aggregates.set(signature, wanted);
    return wanted.reference;
  }
}
