// Day or month first, decimal point or comma, decimals or doubles: the reading that fits more cells wins.
import type { Arena } from '../kernels/arena.js';
import type { ColumnType } from '../types.js';
import { type Cells, type Discovery, discoverForms } from './discover.js';
import { LONG_DECIMAL } from './evidence.js';
import { type Form, startsWithDay } from './form.js';
import { type CellClass, Matcher } from './matcher.js';
import { type Conventions, proposeForms } from './propose.js';

/** What is known of a column before its cells are read. */
export interface Hints {
  dayFirst?: boolean;
  /** Of dates with a year of two digits. */
  yearFirst?: boolean;
  decimalComma?: boolean;
  type?: ColumnType;
  /** Whether the table's other numbers have decimal commas, which settles cells like `1,234` when nothing else does. */
  prefersComma?: boolean;
}

export interface Match extends Discovery {
  /** Whether its numbers fit as well with point and comma exchanged; undefined if they have neither. */
  twoWays: boolean | undefined;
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

function hasMark({ form, places, magnitude }: CellClass): boolean {
  if (form.kind !== 'number') return form.kind === 'float';
  return places > 0 || (/[.,]/.test(form.group) && magnitude >= 1000n);
}

/** Whether the cells may all have one mark, with three digits after it and up to three before. */
function mayReadTwoWays({ form, places, magnitude }: CellClass): boolean {
  return form.kind === 'number' && (places === 0 || places === 3) && magnitude >= 1000n && magnitude < 1_000_000n;
}

/** Spreadsheets part fields with `semicolons` where the decimal mark is a comma. */
export function matchColumn(arena: Arena, cells: Cells, hints: Hints, semicolons: boolean): Match {
  const { dayFirst, yearFirst, decimalComma = false, type } = hints;
  let conventions: Conventions = { dayFirst, yearFirst, decimalComma, floats: false, type };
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
    // Fewer misfits are no gain if one of them is no longer a number at all.
    const spoils = other.textSpans.length > 0 && found.textSpans.length === 0;
    if (other.matcher && !spoils && misfitsOf(other, cells) < misfitsOf(found, cells) + allowance)
      [found, conventions] = [other, changed];
  };
  const classes = () => found.matcher?.usedClasses() ?? [];

  if (dayFirst === undefined) {
    for (const first of [true, false])
      consider({ dayFirst: first }, (form) => form.kind === 'temporal' && startsWithDay(form) !== undefined);
  }
  let twoWays = false;
  const settled = (): Match => ({
    ...found,
    twoWays: classes().some(hasMark) ? twoWays && !conventions.floats : undefined,
  });
  if (hints.decimalComma === undefined) {
    const marked = classes().filter(hasMark);
    const commas = marked.some(({ places }) => places === 0);
    twoWays = marked.length > 0 && marked.every(mayReadTwoWays);
    if (twoWays && (commas || semicolons || hints.prefersComma)) {
      const other = discoverForms(arena, cells, { ...conventions, decimalComma: true });
      const gain = misfitsOf(found, cells) - misfitsOf(other, cells);
      twoWays = gain === 0;
      if (gain > 0 || (twoWays && (hints.prefersComma ?? (commas && semicolons))))
        [found, conventions] = [other, { ...conventions, decimalComma: true }];
    } else consider({ decimalComma: true }, (form) => form.kind === 'number');
  }
  if (type === 'integer' || type === 'bigint' || type === 'decimal') return settled();
  const long = classes().reduce(
    (sum, { form, places, magnitude, count }) =>
      sum + (form.kind === 'number' && places > 0 && magnitude >= LONG_DECIMAL ? count : 0),
    0,
  );
  // As text, even one exponent after a decimal comma would be no number.
  const rare = type === 'float' && found.textSpans.length > 0 ? 0 : cells.rows * RARE_SHARE;
  if (long > rare) consider({ floats: true }, () => true, true, Math.max(long / 50, 1));
  else if (misfitsOf(found, cells) > rare) consider({ floats: true }, (form) => form.kind === 'float', false, -rare);
  if (hints.decimalComma === undefined && misfitsOf(found, cells) > rare)
    consider({ decimalComma: true, floats: true }, (form) => form.kind === 'float', false, -rare);
  return settled();
}
