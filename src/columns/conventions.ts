// Day or month first, decimal point or comma, decimals or doubles: the reading that fits more cells wins.
import type { Arena } from '../kernels/arena.js';
import { type Cells, type Discovery, discoverForms } from './discover.js';
import { LONG_DECIMAL } from './evidence.js';
import { type Form, startsWithDay } from './form.js';
import { Matcher } from './matcher.js';
import { type Conventions, proposeForms } from './propose.js';

/** What is known of a column before its cells are read. */
export interface Hints {
  dayFirst?: boolean;
  decimalComma?: boolean;
}

/** Fewer cells than this share do not change how a column is stored. */
export const RARE_SHARE = 1 / 256;

function misfitsOf({ matcher }: Discovery, cells: Cells): number {
  return matcher?.misfits ?? cells.rows;
}

function someMisfitTakes(
  arena: Arena,
  found: Discovery,
  cells: Cells,
  conventions: Conventions,
  wanted: (form: Form) => boolean,
): boolean {
  return arena.scoped((scratch) =>
    found.misfitSpans.some((span) => {
      const probe = new Matcher(scratch, span, 1);
      return proposeForms(probe.cell(0), cells.quote, conventions).some(
        (form) => wanted(form) && probe.coverage(form)[0] === 1,
      );
    }),
  );
}

/** `prefersComma` settles cells like `1,234` when nothing else does. */
export function matchColumn(arena: Arena, cells: Cells, hints: Hints, prefersComma: boolean): Discovery {
  let conventions: Conventions = { dayFirst: hints.dayFirst, decimalComma: hints.decimalComma ?? false, floats: false };
  let found = discoverForms(arena, cells, conventions);
  const consider = (
    change: Partial<Conventions>,
    wanted: (form: Form) => boolean,
    invited = false,
    allowance = 0,
  ): void => {
    const changed = { ...conventions, ...change };
    if (!invited && !someMisfitTakes(arena, found, cells, changed, wanted)) return;
    const other = discoverForms(arena, cells, changed);
    if (other.matcher && misfitsOf(other, cells) < misfitsOf(found, cells) + allowance)
      [found, conventions] = [other, changed];
  };
  const classes = () => found.matcher?.usedClasses() ?? [];

  if (hints.dayFirst === undefined) {
    for (const dayFirst of [true, false])
      consider({ dayFirst }, (form) => form.kind === 'temporal' && startsWithDay(form) !== undefined);
  }
  if (hints.decimalComma === undefined) {
    const invited = prefersComma && classes().some(({ form }) => form.kind === 'number' && form.group !== '');
    consider({ decimalComma: true }, (form) => form.kind === 'number', invited, Number(invited));
  }
  const long = classes().reduce(
    (sum, { form, places, magnitude, count }) =>
      sum + (form.kind === 'number' && places > 0 && magnitude >= LONG_DECIMAL ? count : 0),
    0,
  );
  const rare = cells.rows * RARE_SHARE;
  if (long > rare) consider({ floats: true }, () => true, true, Math.max(long / 50, 1));
  else if (misfitsOf(found, cells) > rare) consider({ floats: true }, (form) => form.kind === 'float', false, -rare);
  return found;
}
