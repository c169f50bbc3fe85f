// Verdicts on the entries of a dimension table, a byte for each code, and through them on rows.
import { i64At, setI64, spanLength } from '../access';

// After the verdicts proper, as `query/vector/entry-verdicts.ts` has them.
/** An empty entry is a null or an empty text, as the row's form says. */
const EMPTY: u8 = 4;
export const UNSEEN: u8 = 5;
/** In place of the verdict on a form: the row's entry decides. */
const BY_ENTRY: u8 = 6;

/**
 * Gives each row its verdict. A form has two bytes in `forms`: the verdict on its rows, and on an empty entry.
 * Lists the codes that have no verdict yet, once each, and counts them. Unless there are none, `out` is not final.
 */
export function verdictsOfCodes(
  codes: usize,
  selectors: usize,
  rows: i32,
  forms: usize,
  formCount: i32,
  entries: usize,
  size: i32,
  unseen: usize,
  out: usize,
): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const selector = selectors === 0 ? 0 : u64(i64At(selectors, row));
    const code = u64(i64At(codes, row));
    if (selector >= u64(formCount) || code >= u64(size)) unreachable();
    const form = forms + (usize(selector) << 1);
    let verdict = load<u8>(form);
    if (verdict === BY_ENTRY) verdict = load<u8>(entries + usize(code));
    if (verdict === EMPTY) verdict = load<u8>(form, 1);
    else if (verdict === UNSEEN) {
      store<u8>(entries + usize(code), EMPTY);
      setI64(unseen, count++, code);
    }
    store<u8>(out + usize(row), verdict);
  }
  return count;
}

/** Turns the verdicts on the rows' entries into those on the rows. `forms` is as for `verdictsOfCodes`. */
export function verdictsOfForms(selectors: usize, rows: i32, forms: usize, formCount: i32, verdicts: usize): void {
  if (selectors === 0) {
    const table = i8x16.replace_lane(i32x4.splat(0x03020100), EMPTY, load<u8>(forms, 1));
    const lanes = load<u8>(forms) === BY_ENTRY ? table : v128.load8_splat(forms);
    for (let at = verdicts; at < verdicts + usize(rows); at += 16) v128.store(at, i8x16.swizzle(lanes, v128.load(at)));
    return;
  }
  for (let row = 0; row < rows; row++) {
    const selector = u64(i64At(selectors, row));
    if (selector >= u64(formCount)) unreachable();
    const form = forms + (usize(selector) << 1);
    const verdict = select(load<u8>(verdicts + usize(row)), load<u8>(form), load<u8>(form) === BY_ENTRY);
    store<u8>(verdicts + usize(row), verdict === EMPTY ? load<u8>(form, 1) : verdict);
  }
}

/** Records the verdicts on the entries that `verdictsOfCodes` listed. */
export function recordVerdicts(codes: usize, spans: usize, verdicts: usize, count: i32, entries: usize): void {
  for (let i = 0; i < count; i++) {
    store<u8>(entries + usize(i64At(codes, i)), spanLength(spans, i) === 0 ? EMPTY : load<u8>(verdicts + usize(i)));
  }
}
