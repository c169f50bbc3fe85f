// A SELECT after binding: what to join, and what to do then. It says nothing of how.
import type { Expression } from '../../query/expression.js';
import type { Attributes, Reference } from '../plan/attributes.js';
import type { Aggregate, Computed, Operation, Ordering } from '../plan/nodes.js';

export type Source =
  { kind: 'table'; table: number; name: string } | { kind: 'block'; block: Block } | (Operation & { kind: 'values' });

export interface Relation {
  source: Source;
  references: Reference[];
  /** Set for the right side of a left join. */
  on?: Expression;
}

export type Step =
  | { kind: 'filter'; condition: Expression }
  | { kind: 'project'; computed: Computed[] }
  | { kind: 'group'; keys: Computed[]; aggregates: Aggregate[] }
  | { kind: 'sort'; orderings: Ordering[]; first: number }
  | { kind: 'limit'; offset: number; limit: number };

export interface Output {
  name: string;
  expression: Expression;
}

export interface Block {
  relations: Relation[];
  conditions: Expression[];
  steps: Step[];
  outputs: Output[];
}

/** A column keeps its attribute, and so may stay compressed. */
export function computed(attributes: Attributes, { name, expression }: Output): Computed {
  return { reference: expression.kind === 'column' ? expression : attributes.holding(name, expression), expression };
}

/** The same block with a step that works out its outputs, and the attributes that then hold them. */
export function materialized(attributes: Attributes, block: Block): { block: Block; references: Reference[] } {
  const all = block.outputs.map((output) => computed(attributes, output));
  const added = all.filter(({ reference, expression }) => reference !== expression);
  const steps: Step[] = added.length > 0 ? [...block.steps, { kind: 'project', computed: added }] : block.steps;
  return { block: { ...block, steps }, references: all.map(({ reference }) => reference) };
}
