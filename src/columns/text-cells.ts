import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { greedyCover } from './cover.js';
import { type Form, MAX_PADDING, type Quoting } from './form.js';

/**
 * The styles that each quoting writes, in the order of kernels/assembly/csv/quoting.ts: bare, bare and empty,
 * bare with a special character, the same three in quotes, and the two that only backslash escapes have.
 */
const WRITES: [Quoting, number[]][] = [
  ['never', [1, 1, 1, 0, 0, 0, 0, 0]],
  ['always', [0, 0, 0, 1, 1, 1, 0, 0]],
  ['nonEmpty', [0, 1, 0, 1, 0, 1, 0, 0]],
  ['needed', [1, 1, 0, 0, 0, 1, 0, 0]],
  ['plainBackslashes', [0, 0, 0, 0, 0, 0, 1, 0]],
  ['bareEscaped', [0, 0, 0, 0, 0, 0, 0, 1]],
];
const STYLES = 8;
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
      const picked = greedyCover(
        WRITES.map(([choice, covered]) => ({ choice, covered })),
        weights,
      );
      for (let style = 0; style < STYLES; style++) {
        heap.i32[formOfKind / 4 + first + style] =
          forms.length + picked.findIndex(({ covered }) => covered[style] === 1);
      }
      for (const { choice } of picked) forms.push({ kind: 'text', ...spaces, quoting: choice });
    }
    if (forms.length > 1) kernels.applyStyles(styles, mask, rows, formOfKind, selectors);
  });
}
