// Finds the forms of a column: the common ones from a sample, and the rest as the full pass meets them.
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { type Covering, greedyCover } from './cover.js';
import { isNumeric, SEEN } from './evidence.js';
import { type Form, holdsNumber } from './form.js';
import { MAX_FORMS, Matcher, MISFITS } from './matcher.js';
import { type Conventions, proposeForms } from './propose.js';

const SAMPLE_ROWS = 160;
const MAX_SAMPLED_FORMS = 24;
/** After this many cells that no form fits, the column is text anyway, and looking further gains little. */
const MAX_FAILURES = 16;
const MAX_LETTERED_FORMS = 6;

export interface Cells {
  spans: Address;
  rows: number;
  quote: string;
}

export interface Discovery {
  /** Undefined when the sample shows that most cells are text. */
  matcher: Matcher | undefined;
  /** Some rows that fit no form, as spans. */
  misfitSpans: Address[];
  /** Those that are not even numbers. */
  textSpans: Address[];
}

/** Ids such as `C57989` pack as numbers among numbers, but a column made of them is left to templates. */
export function isLettered(form: Form): boolean {
  return form.kind === 'number' && /[A-Za-z#_/:]/.test(form.prefix + form.suffix);
}

/** Notes a cell that fits no form, and returns whether it is text: a number too long for any form is not. */
function noteMisfit(arena: Arena, found: Discovery, span: Address): boolean {
  const isText = (arena.kernels.classifyWideField(span) & SEEN.text) !== 0;
  if (found.misfitSpans.length < 2 * MAX_FAILURES) found.misfitSpans.push(span);
  if (isText && found.textSpans.length < MAX_FAILURES) found.textSpans.push(span);
  return isText;
}

function sampleForms(arena: Arena, cells: Cells, conventions: Conventions, found: Discovery): Form[] | undefined {
  const size = Math.min(cells.rows, SAMPLE_ROWS);
  const spans = arena.allocate(8 * size);
  arena.kernels.sampleRuns(cells.spans, cells.rows, 8, size, 1, spans);
  return arena.scoped((scratch) => {
    const sample = new Matcher(scratch, spans, size);
    const options = new Map<string, Covering<Form>>();
    const covered = new Uint8Array(size);
    let [typed, misfits] = [0, 0];
    for (let row = 0; row < size; row++) {
      if (covered[row]) continue;
      for (const choice of proposeForms(sample.cell(row), cells.quote, conventions)) {
        const key = JSON.stringify(choice);
        if ((isLettered(choice) && !isNumeric(conventions.type)) || options.has(key)) continue;
        const option = { choice, covered: sample.coverage(choice) };
        if (!option.covered[row]) continue;
        options.set(key, option);
        for (let other = 0; other < size; other++) {
          if (option.covered[other] > covered[other] && holdsNumber(choice)) typed++;
          covered[other] |= option.covered[other];
        }
      }
      if (covered[row]) continue;
      if (noteMisfit(arena, found, spans + 8 * row)) misfits++;
      else typed++;
      if (misfits > typed + 8) break;
    }
    if (misfits > typed) return undefined;
    return greedyCover([...options.values()], covered)
      .map((option) => option.choice)
      .slice(0, MAX_SAMPLED_FORMS);
  });
}

export function discoverForms(arena: Arena, cells: Cells, conventions: Conventions): Discovery {
  const found: Discovery = { matcher: undefined, misfitSpans: [], textSpans: [] };
  const common = sampleForms(arena, cells, conventions, found);
  if (common === undefined) return found;
  const matcher = new Matcher(arena, cells.spans, cells.rows);
  for (const form of common) matcher.add(form);
  let [failures, lettered] = [0, 0];
  for (let row = matcher.run(0, cells.rows, MISFITS.stopAtAny); row < cells.rows; ) {
    const cell = matcher.cell(row);
    // The last place is kept for short rows, which must never pass for text.
    const room = matcher.formCount < MAX_FORMS - 1 || cell === undefined;
    const form = proposeForms(cell, cells.quote, conventions).find(
      (choice) => room && (!isLettered(choice) || lettered < MAX_LETTERED_FORMS) && matcher.fits(choice, row),
    );
    if (form) {
      matcher.add(form);
      lettered += Number(isLettered(form));
    } else {
      noteMisfit(arena, found, cells.spans + 8 * row);
      failures++;
      row = matcher.run(row, row + 1, MISFITS.pass);
    }
    const stop =
      failures < MAX_FAILURES
        ? MISFITS.stopAtAny
        : found.textSpans.length > 0
          ? MISFITS.stopAtAbsent
          : MISFITS.passNumbers;
    row = matcher.run(row, cells.rows, stop);
  }
  return { ...found, matcher };
}
