import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { greedyCover } from './cover.js';
import { ESCAPE_SCHEMES, type Form, MAX_PADDING, type Quoting } from './form.js';

// How a field was written, as kernels/assembly/csv/quoting.ts numbers the styles.
const [BARE, BARE_EMPTY, BARE_SPECIAL, QUOTED, QUOTED_EMPTY, QUOTED_SPECIAL] = [0, 1, 2, 3, 4, 5];
const [PLAIN_BACKSLASHES, BARE_ESCAPED, MARKED_NULL, QUOTED_BY_SCHEME, BARE_BY_SCHEMES] = [6, 7, 8, 9, 16];
const STYLES = 32;
const ALL_STYLES = Array.from({ length: STYLES }, (_, style) => style);

function stylesOf(scheme: Quoting, bit: number): number[] {
  return scheme === 'mysqlQuoted'
    ? [QUOTED_BY_SCHEME]
    : ALL_STYLES.slice(BARE_BY_SCHEMES).filter((style) => style & (1 << bit));
}

/** The styles that each quoting writes. */
const WRITES: [Quoting, number[]][] = [
  ['never', [BARE, BARE_EMPTY, BARE_SPECIAL]],
  ['always', [QUOTED, QUOTED_EMPTY, QUOTED_SPECIAL]],
  ['nonEmpty', [BARE_EMPTY, QUOTED, QUOTED_SPECIAL]],
  ['needed', [BARE, BARE_EMPTY, QUOTED_SPECIAL]],
  ['plainBackslashes', [PLAIN_BACKSLASHES]],
  ['bareEscaped', [BARE_ESCAPED]],
  ['nullMark', [MARKED_NULL]],
  ...ESCAPE_SCHEMES.map((scheme, bit): [Quoting, number[]] => [scheme, stylesOf(scheme, bit)]),
];
const COVERS = WRITES.map(([choice, styles]) => ({
  choice,
  covered: ALL_STYLES.map((style) => Number(styles.includes(style))),
}));
const PADDINGS = (MAX_PADDING + 1) ** 2;

/** Lists the spaces that stand around the fields, and writes each row's place in that list. */
function takePaddings(scratch: Arena, spans: Address, mask: Address, rows: number, places: Address) {
  const { heap, kernels } = scratch;
  if (!kernels.isSpaced()) return [{ prefix: '', padding: '' }];
  const list = scratch.allocate(4 * Math.min(rows, PADDINGS));
  const count = kernels.trimFields(spans, mask, rows, places, list, scratch.zeroed(4 * PADDINGS));
  return Array.from(heap.i32.subarray(list / 4, list / 4 + count), (sides) => ({
    prefix: ' '.repeat(sides >> 8),
    padding: ' '.repeat(sides & 255),
  }));
}

/**
 * Turns the fields in `mask` into values, in place, and empties the other spans. Adds the forms that spell them
 * to `forms`, and gives those rows their selectors.
 */
export function takeTextCells(
  arena: Arena,
  spans: Address,
  mask: Address,
  rows: number,
  forms: Form[],
  selectors: Address,
): void {
  const { heap, kernels } = arena;
  const quotedBytes = kernels.quotedLength(spans, mask, rows);
  if (quotedBytes === 0 && mask === 0 && !kernels.isSpaced()) {
    forms.push({ kind: 'text', prefix: '', quoting: 'never' });
    return;
  }
  const rebuilt = arena.allocate(quotedBytes);
  arena.scoped((scratch) => {
    const styles = scratch.zeroed(4 * rows);
    const paddings = takePaddings(scratch, spans, mask, rows, styles);
    const counts = scratch.zeroed(4 * STYLES * paddings.length);
    const formOfKind = scratch.zeroed(4 * STYLES * paddings.length);
    kernels.unquoteFields(spans, mask, rows, styles, counts, rebuilt);
    for (const [place, spaces] of paddings.entries()) {
      const first = STYLES * place;
      const weights = heap.i32.subarray(counts / 4 + first, counts / 4 + first + STYLES);
      const picked = greedyCover(COVERS, weights);
      for (let style = 0; style < STYLES; style++) {
        heap.i32[formOfKind / 4 + first + style] =
          forms.length + picked.findIndex(({ covered }) => covered[style] === 1);
      }
      for (const { choice } of picked) forms.push({ kind: 'text', ...spaces, quoting: choice });
    }
    if (forms.length > 1) kernels.applyStyles(styles, mask, rows, formOfKind, selectors);
  });
}
