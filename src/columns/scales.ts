// Brings a column's numbers to one scale, so that they compare and subtract as plain integers.

import { RARE_SHARE } from './conventions.js';
import { DAY_SECONDS } from './day.js';
import { isLettered } from './discover.js';
import { isPlain } from './evidence.js';
import { type Form, hasClock, holdsNumber } from './form.js';
import type { CellClass } from './matcher.js';

/** What becomes of a class of cells. With no form they are kept as text. */
export interface Placement {
  form: Form | undefined;
  multiplier: bigint;
}

const INT64_LIMIT = 2n ** 63n;
const AS_TEXT: Placement = { form: undefined, multiplier: 0n };
/** About one cell in a page. */
const STRAY_SHARE = 1 / 2048;

function countCells(classes: readonly CellClass[]): number {
  return classes.reduce((sum, { count }) => sum + count, 0);
}

function ownScale({ form, places }: CellClass): Placement {
  return { form: 'scale' in form ? { ...form, scale: places } : form, multiplier: 1n };
}

/** The most decimal places, leaving out a few cells that would otherwise widen all the rest. */
function usualPlaces(classes: readonly CellClass[]): number {
  let allowance = RARE_SHARE * countCells(classes);
  for (const { places, count } of classes.toSorted((a, b) => b.places - a.places)) {
    allowance -= count;
    if (allowance < 0) return places;
  }
  return 0;
}

/** A few ids or values of another kind make the column text anyway. As numbers they would widen their pages' frames. */
function findStrays(classes: readonly CellClass[], anyUnit: boolean): CellClass[] {
  const valued = classes.filter(({ form }) => holdsNumber(form)).sort((a, b) => b.count - a.count);
  const strays = valued.filter(({ form }) => (isLettered(form) && !anyUnit) || form.kind !== valued[0].form.kind);
  return countCells(strays) <= STRAY_SHARE * countCells(valued) ? strays : [];
}

/** With `anyUnit`, a number counts as one whatever stands beside it. */
export function placeClasses(classes: readonly CellClass[], quote: string, anyUnit = false): Placement[] {
  const strays = findStrays(classes, anyUnit);
  const clocks = classes.filter(({ form }) => form.kind === 'temporal' && hasClock(form));
  const numberScale = usualPlaces(classes.filter(({ form }) => form.kind === 'number'));
  const clockScale = Math.max(0, ...clocks.map(({ places }) => places));
  const placements = classes.map((cells): Placement => {
    const { form, places } = cells;
    if (strays.includes(cells)) return AS_TEXT;
    if (form.kind === 'temporal' && clocks.length > 0) {
      return {
        form: { ...form, days: false, scale: clockScale },
        multiplier: (form.days ? DAY_SECONDS : 1n) * 10n ** BigInt(clockScale - places),
      };
    }
    if (form.kind !== 'number') return ownScale(cells);
    if (places <= numberScale)
      return { form: { ...form, scale: numberScale }, multiplier: 10n ** BigInt(numberScale - places) };
    return isPlain(form, quote) ? AS_TEXT : ownScale(cells);
  });
  const overflows = placements.some(
    ({ multiplier }, index) => multiplier > 1n && classes[index].magnitude * multiplier >= INT64_LIMIT,
  );
  return overflows ? classes.map(ownScale) : placements;
}
