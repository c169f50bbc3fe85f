// Prices the operators that have one input.
import type { Expression } from '../../query/expression.js';
import type { Step } from '../bind/block.js';
import type { Reference } from '../plan/attributes.js';
import { expressionsOf, type Operation } from '../plan/nodes.js';
import { BATCH_ROWS } from '../vectors/vector.js';
import { type Candidate, isCode, operationsIn, planOf, referencesIn, retagged, transientCost } from './candidate.js';
import { COST } from './costs.js';
import type { Outlook, Search } from './search.js';

export const expressionsIn = (step: Step): Expression[] => expressionsOf(step as Operation);

function createdBy(step: Step): Reference[] {
  const made =
    step.kind === 'group' ? [...step.keys, ...step.aggregates] : step.kind === 'project' ? step.computed : [];
  return made.map(({ reference }) => reference);
}

export function rowsAfter({ estimates }: Search, step: Step, rows: number): number {
  if (step.kind === 'filter') return rows * estimates.share(step.condition);
  if (step.kind === 'limit') return Math.min(Math.max(rows - step.offset, 0), step.limit);
  if (step.kind === 'sort') return Math.min(rows, step.first);
  if (step.kind === 'project') return rows;
  return Math.min(
    Math.max(rows, 1),
    step.keys.reduce((groups, { expression }) => groups * estimates.distinct(expression, rows), 1),
  );
}

/** Those whose values it must see. Grouping compares codes. */
function seenBy({ costs }: Search, step: Step, { tag }: Candidate): Reference[] {
  if (step.kind !== 'group') return referencesIn(expressionsIn(step));
  const keys = step.keys.map(({ expression }) => expression).filter((key) => !isCode(costs, tag, key));
  return referencesIn([...keys, ...step.aggregates.flatMap(({ input }) => input ?? [])]);
}

export function workOf(
  { costs }: Search,
  step: Step,
  input: Pick<Candidate, 'rows'>,
  { rows, live, tag }: Pick<Candidate, 'rows' | 'live' | 'tag'>,
): number {
  const width = costs.width(live, tag);
  if (step.kind === 'filter') return rows * width * COST.copyByte;
  if (step.kind === 'group') {
    const bytes = rows * (width + 12);
    const hashed =
      costs.width(
        step.keys.map(({ reference }) => reference),
        tag,
      ) *
      2 *
      COST.copyByte;
    const finding = step.keys.length > 0 ? COST.probe + hashed + costs.missing(bytes) : 0;
    const spilling = bytes > costs.share ? Math.min(input.rows, 2 * rows) * (width * COST.spillByte + COST.build) : 0;
    return (
      input.rows * (finding + step.aggregates.length * COST.operation) +
      rows * (COST.build + width * COST.copyByte) +
      spilling
    );
  }
  if (step.kind !== 'sort') return 0;
  const bytes = width + costs.width(referencesIn(expressionsIn(step)), []);
  return step.first <= BATCH_ROWS
    ? input.rows * (COST.probe + 2 * bytes * COST.copyByte)
    : costs.sorting(input.rows, bytes);
}

function priced(search: Search, step: Step, input: Candidate, rows: number, wanted: ReadonlySet<Reference>): Candidate {
  const { costs } = search;
  const live =
    step.kind === 'group'
      ? createdBy(step)
      : [...input.live, ...createdBy(step)].filter((reference) => wanted.has(reference));
  const tag = input.tag.filter(
    (reference) => live.includes(reference) && (step.kind !== 'group' || isCode(costs, input.tag, reference)),
  );
  const decoding = transientCost(costs, input.tag, seenBy(search, step, input), input.rows);
  const work =
    input.rows * operationsIn(expressionsIn(step)) * COST.operation + workOf(search, step, input, { rows, live, tag });
  const { shape, misses, fact } = input;
  const operation = (): Operation => ({ ...step, input: planOf(costs, input) });
  return search.priced({
    cost: input.cost + decoding + work,
    rows,
    live,
    tag,
    shape,
    misses,
    operation,
    ...(step.kind === 'filter' && { fact }),
  });
}

/** `wanted` are the attributes that are needed afterwards. */
export function afterStep(
  search: Search,
  inputs: readonly Candidate[],
  step: Step,
  wanted: ReadonlySet<Reference>,
  outlook: Outlook,
): Candidate[] {
  const rows = rowsAfter(search, step, inputs[0].rows);
  const candidates = inputs.flatMap((input) =>
    search
      .tags([input], seenBy(search, step, input), outlook)
      .map((tag) => priced(search, step, retagged(search.costs, input, tag), rows, wanted)),
  );
  return search.best(candidates, outlook);
}
