import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import { greedyCover } from './cover.js';
import { type Form, MAX_AFFIX, type Quoting } from './form.js';

/**
 * The styles that each quoting writes, in the order of kernels/assembly/csv/quoting.ts: bare, bare and empty,
 * bare with a special character, and the same three in quotes.
 */
const WRITES: [Quoting, number[]][] = [
  ['never', [1, 1, 1, 0, 0, 0]],
  ['always', [0, 0, 0, 1, 1, 1]],
  ['nonEmpty', [0, 1, 0, 1, 0, 1]],
  ['needed', [1, 1, 0, 0, 0, 1]],
];
const STYLES = 6;
const KINDS = STYLES * (MAX_AFFIX + 1);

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
    const styles = scratch.allocate(rows);
    const counts = scratch.zeroed(4 * KINDS);
    const formOfKind = scratch.zeroed(4 * KINDS);
    kernels.unquoteFields(spans, mask, rows, styles, counts, rebuilt);
    for (let spaces = 0; spaces <= MAX_AFFIX; spaces++) {
      const first = STYLES * spaces;
      const weights = heap.i32.subarray(counts / 4 + first, counts / 4 + first + STYLES);
      if (weights.every((weight) => weight === 0)) continue;
      const picked = greedyCover(
        WRITES.map(([choice, covered]) => ({ choice, covered })),
        weights,
      );
      for (let style = 0; style < STYLES; style++) {
        heap.i32[formOfKind / 4 + first + style] =
          forms.length + picked.findIndex(({ covered }) => covered[style] === 1);
      }
      for (const { choice } of picked) forms.push({ kind: 'text', prefix: ' '.repeat(spaces), quoting: choice });
    }
    if (forms.length > 1) kernels.applyStyles(styles, mask, rows, formOfKind, selectors);
  });
}
