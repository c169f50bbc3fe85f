import { printable } from '../../printable.js';
import type { JoinMethod } from '../../sql-types.js';
import type { Tally } from '../run/meter.js';
import { isCompressed, KIND } from '../vectors/vector.js';
import { idOf, idsIn, joinIndexesIn } from './attributes.js';
import { expressionText } from './expression-text.js';
import { expressionsOf, inputsOf, isCoded, type Plan, type PlanOf, placeOf, type Slot } from './nodes.js';

const METHODS: Record<JoinMethod, string> = {
  hash: 'hash join',
  merge: 'sort-merge join',
  block: 'block nested loops join',
  index: 'index nested loops join',
  sjl: 'star join (SJL)',
  sjs: 'star join (SJS)',
  gray: 'star join (Gray-code partitions)',
};

const namesOf = (slots: readonly Pick<Slot, 'reference'>[]): string =>
  slots.map(({ reference }) => expressionText(reference)).join(', ');
const count = (rows: number): string => Math.round(rows).toLocaleString('en-US');

function joinTitle({ method, outer, keys, residual }: PlanOf<'join'>): string {
  const tests = [
    ...keys.map((pair) => pair.map(expressionText).join(' = ')),
    ...(residual ? [expressionText(residual)] : []),
  ];
  return `${outer ? 'left ' : ''}${METHODS[method]}${tests.length > 0 ? ` on ${tests.join(' and ')}` : ''}`;
}

function titleOf(plan: Plan): string {
  switch (plan.kind) {
    case 'values':
      return `values: ${printable(plan.source)}`;
    case 'scan':
      return `scan ${printable(plan.name)}${plan.condition ? ` where ${expressionText(plan.condition)}` : ''}`;
    case 'filter':
      return `filter ${expressionText(plan.condition)}`;
    case 'project': {
      const before = plan.input.columns;
      const opened = plan.columns.filter(
        ({ reference, kind }) => isCompressed(before[placeOf(before, reference)]?.kind) && !isCompressed(kind),
      );
      return plan.computed.length > 0 ? `compute ${namesOf(plan.computed)}` : `decompress ${namesOf(opened)}`;
    }
    case 'join':
      return joinTitle(plan);
    case 'group':
      return `group${plan.keys.length > 0 ? ` by ${namesOf(plan.keys)}` : ''}${plan.aggregates.length > 0 ? `: ${namesOf(plan.aggregates)}` : ''}`;
    case 'sort':
      return `sort by ${plan.orderings.map(({ expression, descending }) => expressionText(expression) + (descending ? ' desc' : '')).join(', ')}`;
    case 'limit':
      return `limit ${plan.limit === Infinity ? 'all' : plan.limit}${plan.offset > 0 ? ` offset ${plan.offset}` : ''}`;
  }
}

/** The compressed columns whose values the operator must see. */
function transientsOf(plan: Plan): Slot[] {
  const columns = inputsOf(plan).flatMap((input) => input.columns);
  const keys =
    plan.kind === 'join' ? plan.keys : plan.kind === 'group' ? plan.keys.map(({ expression }) => [expression]) : [];
  const seen = expressionsOf(plan);
  for (const key of keys.filter((sides) => sides.every((side) => isCoded(columns, side))).flat())
    seen.splice(seen.indexOf(key), 1);
  const ids = idsIn(seen);
  return columns.filter(({ reference, kind }) => isCompressed(kind) && ids.has(idOf(reference)));
}

function notesOf(plan: Plan, tally: Tally | undefined): string[] {
  const planned =
    plan.kind === 'scan'
      ? [...new Set([...(tally?.indexes ?? plan.indexes), ...joinIndexesIn(plan.columns)])]
      : plan.kind === 'values'
        ? (plan.indexes ?? [])
        : [];
  const indexes = plan.kind === 'join' && plan.bitmapJoin ? [plan.bitmapJoin.name] : planned;
  const tag = plan.columns
    .filter(({ kind }) => isCompressed(kind))
    .map((slot) => `${namesOf([slot])} (${slot.kind === KIND.code ? 'code' : 'place'})`);
  const actual = tally ? `, actual ${count(tally.rows)}, ${tally.milliseconds.toFixed(1)} ms` : '';
  const notes = {
    rows: `about ${count(plan.rows)}${actual}`,
    index: printable(indexes.join(', ')),
    tag: tag.join(', '),
    transient: namesOf(transientsOf(plan)),
    spilled: tally?.bytesSpilled ? `${count(tally.bytesSpilled)} bytes` : '',
  };
  return Object.entries(notes)
    .filter(([, text]) => text !== '')
    .map(([label, text]) => `${label}: ${text}`);
}

/** A tree, with a join's probing side first. `tallies` has what was measured, if the plan has run. */
export function drawPlan(plan: Plan, tallies?: ReadonlyMap<number, Tally>): string[] {
  const inputs = inputsOf(plan);
  const lines = [
    titleOf(plan),
    `${inputs.length > 0 ? '│' : ' '}   ${notesOf(plan, tallies?.get(plan.id)).join('; ')}`,
  ];
  for (const input of inputs) {
    const [first, others] = input === inputs.at(-1) ? ['└─ ', '   '] : ['├─ ', '│  '];
    lines.push(...drawPlan(input, tallies).map((line, at) => (at === 0 ? first : others) + line));
  }
  return lines;
}
