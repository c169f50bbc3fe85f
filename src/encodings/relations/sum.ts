// A stream that equals another, lies near it, or is a weighted sum of several.
//
// header:  | terms: uint | each: stream: uint, factor | encoding of the residuals |
import type { Kernels } from '../../kernels/exports.js';
import type { Probe } from '../probe.js';
import type { Encoding, IntegerSource } from '../reading.js';
import type { Stream } from '../stream.js';
import { readFactor, writeFactor } from './factor.js';
import { describeResidual, type Predictor } from './relation.js';

export interface Term {
  stream: Stream;
  factor: number;
}

export const sum: Encoding<IntegerSource> = {
  id: 11,
  read(source) {
    const terms = source.header.list(() => ({ stream: source.reference(), factor: readFactor(source.header) }));
    const residuals = source.child();
    return {
      read(window, from) {
        const out = residuals.read(window, from);
        for (const { stream, factor } of terms) {
          window.kernels.addMultiple(out, window.stream(stream, from), window.to - from, factor, 1, out);
        }
        return out;
      },
      probe: (streamOf) =>
        terms.reduce(
          (rest, { stream, factor }): Probe | undefined => ({
            kind: 'addMultiple',
            inputs: [rest, streamOf(stream)],
            factor,
          }),
          residuals.probe?.(streamOf),
        ),
      describe(naming) {
        const names = terms.map(({ stream }) => naming.stream(stream)).join(', ');
        const rest = residuals.describe(naming);
        const close = rest === '' || rest === 'sparse';
        return describeResidual(`${terms.length > 1 ? 'sum of' : close ? 'follows' : 'near'} ${names}`, rest);
      },
    };
  },
};

export function sumPredictor(kernels: Kernels, terms: readonly Term[]): Predictor {
  return {
    parents: terms.map((term) => term.stream),
    subtract(values, inputs, count, out) {
      terms.forEach(({ factor }, index) => {
        kernels.addMultiple(index === 0 ? values : out, inputs[index], count, factor, -1, out);
      });
    },
    write({ header }) {
      header.byte(sum.id).uint(terms.length);
      for (const { stream, factor } of terms) writeFactor(header.uint(stream.id), factor);
    },
  };
}
