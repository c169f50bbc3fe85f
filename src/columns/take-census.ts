import type { Arena } from '../kernels/arena.js';
import { addTally, type CellKind, type Census } from './census.js';
import type { Hints, Match } from './conventions.js';
import type { Cells } from './discover.js';
import { evidenceOf, SEEN } from './evidence.js';
import { holdsNumber } from './form.js';
import { cellAt } from './matcher.js';
import { unwrap } from './propose.js';

const TYPED = ['percentage', 'float', 'decimal', 'integer', 'timestamp', 'date', 'time'] as const;
const QUANTITY = /^(?:-?\d[\d.,]* ([^\d ]{1,6})|([A-Z]{3}) -?\d+[.,][\d.,]+)$/;
const LEAST_QUANTITIES = 3;

function kindOfText(examples: readonly string[], quote: string): CellKind {
  const [unit, ...others] = examples.map((cell) => QUANTITY.exec(unwrap(cell, quote).core)?.slice(1).join(''));
  const alike = unit !== undefined && others.every((other) => other === unit);
  return alike && examples.length >= LEAST_QUANTITIES ? 'quantity' : 'text';
}

export function takeCensus(
  { heap }: Arena,
  cells: Cells,
  { matcher, textSpans, twoWays }: Match,
  hints: Hints,
): Census {
  const census: Census = { kinds: {}, twoWays };
  for (const found of matcher?.usedClasses() ?? []) {
    if (!holdsNumber(found.form)) continue;
    const { seen } = evidenceOf(found, cells.quote, hints);
    const kind = TYPED.find((name) => seen & SEEN[name]) ?? (seen & SEEN.text ? 'code' : 'boolean');
    const example = census.kinds[kind]?.example ?? matcher?.example(found) ?? '';
    addTally(census.kinds, kind, { count: found.count, example });
    if (twoWays && found.magnitude >= 1000n && seen & (SEEN.decimalPoint | SEEN.decimalComma))
      census.marked ??= matcher?.example(found, /\d[.,]\d/);
  }
  if (textSpans.length > 0) {
    const examples = textSpans.map((span) => cellAt(heap, span) ?? '');
    const count = matcher?.misfits ?? cells.rows;
    addTally(census.kinds, kindOfText(examples, cells.quote), { count, example: examples[0] });
  }
  return census;
}
