// Turns a column's fields into forms, integers and text.
import { findDistinctStrings } from '../encodings/text/dimension.js';
import { allRows, type Rows, selectRows } from '../encodings/vector.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { codesSeen } from './codes.js';
import { type Hints, matchColumn } from './conventions.js';
import { isLettered } from './discover.js';
import { type Evidence, evidenceOf, isNumeric, mergeEvidence, NO_EVIDENCE, SEEN, withDeclared } from './evidence.js';
import { type Form, formFlags, holdsNumber, MAX_AFFIX } from './form.js';
import { cellAt, Matcher, MISFITS, UNMATCHED_CLASS } from './matcher.js';
import type { Punctuation } from './punctuation.js';
import { placeClasses } from './scales.js';
import { takeCensus } from './take-census.js';
import { takeTextCells } from './text-cells.js';

export interface ScannedColumn {
  forms: Form[];
  /** Each row's form; 0 when there is only one. */
  selectors: Address;
  numbers: { values: Address; rows: Rows } | undefined;
  text: { spans: Address; rows: Rows; numeric: boolean } | undefined;
  evidence: Evidence;
}

/** A column's fields, quotes included. */
export interface Fields {
  spans: Address;
  rows: number;
  /** Some rows are too short to have this field. */
  ragged: boolean;
  /** Its place in the table, where it has one. */
  column?: number;
}

const LINE_ENDS = ['\n', '\r\n', '\r', ''];
/** With this share of text among numbers, a column of few values is better off as one dimension. */
const MIXED_SHARE = 0.03;
const MIXED_REPEATS = 4;
/** As in kernels/assembly/cells/wide.ts. */
const WIDE_INFINITY = 64;

function keep(arena: Arena, values: Address, rows: number): Address {
  const kept = arena.allocate(8 * rows);
  arena.heap.u8.copyWithin(kept, values, values + 8 * rows);
  return kept;
}

/** Gives each class its final form and scale. Rows that are to be text get the selector after the last form. */
function applyMatches(
  scratch: Arena,
  matcher: Matcher,
  quote: string,
  hints: Hints,
  selectors: Address,
): { forms: Form[]; evidence: Evidence; uniform: boolean } {
  const classes = matcher.usedClasses();
  const placements = placeClasses(classes, quote, isNumeric(hints.type));
  const forms = new Map(placements.flatMap(({ form }) => (form ? [[JSON.stringify(form), form] as const] : [])));
  const keys = [...forms.keys()];
  const table = scratch.allocate(16 * (UNMATCHED_CLASS + 1));
  const set = (id: number, selector: number, multiplier: bigint): void =>
    scratch.heap.i64.set([BigInt(selector), multiplier], table / 8 + 2 * id);
  set(UNMATCHED_CLASS, keys.length, 0n);
  let evidence: Evidence = { seen: hints.type ? 0 : codesSeen(scratch.heap, matcher, classes), places: 0 };
  placements.forEach(({ form, multiplier }, index) => {
    set(classes[index].id, form ? keys.indexOf(JSON.stringify(form)) : keys.length, multiplier);
    if (form) evidence = mergeEvidence(evidence, evidenceOf(classes[index], quote, hints));
  });
  const [only] = placements;
  if (
    keys.length === 1 &&
    matcher.misfits === 0 &&
    placements.every(({ multiplier }) => multiplier === 1n) &&
    only.form
  ) {
    return { forms: [only.form], evidence, uniform: true };
  }
  scratch.kernels.applyClasses(matcher.classes, matcher.rows, table, matcher.values, selectors);
  return { forms: [...forms.values()], evidence, uniform: false };
}

function assemble(
  arena: Arena,
  scratch: Arena,
  fields: Fields,
  matcher: Matcher | undefined,
  quote: string,
  hints: Hints = {},
): ScannedColumn {
  const { rows } = fields;
  const selectors = scratch.allocate(8 * rows);
  const column: ScannedColumn = { forms: [], selectors: 0, numbers: undefined, text: undefined, evidence: NO_EVIDENCE };
  let textRows = allRows(rows);
  if (matcher) {
    const { forms, evidence, uniform } = applyMatches(scratch, matcher, quote, hints, selectors);
    Object.assign(column, { forms, evidence });
    if (uniform) {
      if (holdsNumber(forms[0])) column.numbers = { values: keep(arena, matcher.values, rows), rows: textRows };
      return column;
    }
    const numberRows = selectRows(arena, selectors, rows, Uint8Array.of(...formFlags(column.forms, holdsNumber), 0));
    if (numberRows.present > 0) column.numbers = { values: keep(arena, matcher.values, rows), rows: numberRows };
    textRows = selectRows(arena, selectors, rows, Uint8Array.of(...formFlags(column.forms, () => false), 1));
  }
  if (textRows.present > 0) {
    const spans = keep(arena, fields.spans, rows);
    takeTextCells(arena, spans, textRows.mask, rows, column.forms, selectors);
    const findings = arena.kernels.classifyWideNumbers(spans, textRows.mask, rows);
    const hasPoint = findings & (SEEN.decimal | SEEN.float) ? SEEN.decimalPoint : 0;
    const seen = (findings & (WIDE_INFINITY - 1)) | (findings & WIDE_INFINITY ? SEEN.infinity : 0) | hasPoint;
    column.evidence = mergeEvidence(column.evidence, { seen, places: findings >> 8 });
    column.text = { spans, rows: textRows, numeric: (findings & SEEN.text) === 0 };
  }
  if (column.forms.length > 1) column.selectors = keep(arena, selectors, rows);
  return column;
}

function matchOnly(scratch: Arena, fields: Fields, forms: readonly Form[]): Matcher {
  const matcher = new Matcher(scratch, fields.spans, fields.rows);
  for (const form of forms) matcher.add(form);
  matcher.run(0, fields.rows, MISFITS.pass);
  return matcher;
}

function isMixedDimension(scratch: Arena, fields: Fields, matcher: Matcher): boolean {
  const worded = matcher
    .usedClasses()
    .reduce((sum, { form, count }) => sum + (isLettered(form) ? count : 0), matcher.misfits);
  if (worded < MIXED_SHARE * fields.rows) return false;
  const text = { spans: fields.spans, rows: allRows(fields.rows), selector: undefined };
  return findDistinctStrings(scratch, text, Math.floor(fields.rows / MIXED_REPEATS)) !== undefined;
}

export function hintsFor({ column = -1 }: Fields, { declared, prefersComma }: Punctuation): Hints {
  return { prefersComma, ...declared?.get(column) };
}

/** The kernels must be set to `punctuation`. */
export function scanColumn(
  arena: Arena,
  fields: Fields,
  punctuation: Punctuation,
  hints = hintsFor(fields, punctuation),
): ScannedColumn {
  const { quote, delimiter } = punctuation;
  return arena.scoped((scratch) => {
    const cells = { ...fields, quote };
    const match = matchColumn(scratch, cells, hints, delimiter === ';');
    const census = takeCensus(scratch, cells, match, hints);
    let { matcher } = match;
    if (!matcher || (match.textSpans.length > 0 && isMixedDimension(scratch, fields, matcher)))
      matcher = fields.ragged ? matchOnly(scratch, fields, [{ kind: 'absent' }]) : undefined;
    const column = assemble(arena, scratch, fields, matcher, quote, hints);
    return { ...column, evidence: withDeclared({ ...column.evidence, census }, hints) };
  });
}

export function scanLineEnds(arena: Arena, fields: Fields): ScannedColumn {
  return arena.scoped((scratch) => {
    // Where all are alike, the first speaks for them.
    const first = { ...fields, rows: 1 };
    // With trailing delimiters or blank lines after every row, the first one's end is the usual one.
    const usual = cellAt(arena.heap, fields.spans) ?? '';
    const texts = new Set(usual.length <= MAX_AFFIX ? [...LINE_ENDS, usual] : LINE_ENDS);
    const ends = [...texts].map((text): Form => ({ kind: 'literal', text }));
    if (arena.kernels.allSameStrings(fields.spans, fields.rows)) {
      const [found] = matchOnly(scratch, first, ends).usedClasses();
      if (found)
        return { forms: [found.form], selectors: 0, numbers: undefined, text: undefined, evidence: NO_EVIDENCE };
    }
    return assemble(arena, scratch, fields, matchOnly(scratch, fields, ends), '');
  });
}
