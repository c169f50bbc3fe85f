import type { Address } from '../../kernels/heap.js';
import type { Expression } from '../expression.js';
import type { Batch } from './batch.js';
import { GAP } from './verdict.js';

export interface TextVector {
  /** They may be shared: do not change them. */
  spans: Address;
  gaps: Address;
}

export function textsOf(batch: Batch, expression: Expression): TextVector {
  const { kernels, rows } = batch;
  if (expression.kind === 'column') {
    const vector = { spans: batch.spans(expression.column), gaps: batch.vector(1) };
    kernels.markMissingSpans(vector.spans, rows, vector.gaps);
    return vector;
  }
  const spans = batch.vector(8);
  if (expression.kind === 'unicode' && expression.lowerCase) {
    const { spans: original, gaps } = textsOf(batch, expression.operand);
    kernels.lowerTexts(original, rows, batch.memory.allocate(kernels.totalLength(original, rows)), spans, gaps);
    return { spans, gaps };
  }
  kernels.fillSpans(spans, rows, 0, 0);
  return { spans, gaps: batch.filled(GAP.unsure) };
}
