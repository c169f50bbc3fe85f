// A stream that is about `factor * left * right`, or `factor * left / right`.
//
// header:  | left: uint | right: uint | divides: u8 | factor | encoding of the residuals |
import type { Kernels } from '../../kernels/exports.js';
import type { Encoding, IntegerSource } from '../reading.js';
import type { Stream } from '../stream.js';
import { readFactor, writeFactor } from './factor.js';
import { describeResidual, type Predictor } from './relation.js';

export const product: Encoding<IntegerSource> = {
  id: 12,
  read(source) {
    const [left, right] = [source.reference(), source.reference()];
    const divides = source.header.choice([false, true]);
    const factor = readFactor(source.header);
    const residuals = source.child();
    return {
      read(window, from) {
        const out = residuals.read(window, from);
        window.kernels.addProduct(
          out,
          window.stream(left, from),
          window.stream(right, from),
          window.to - from,
          factor,
          divides,
          1,
          out,
        );
        return out;
      },
      probe: (stream) => ({
        kind: divides ? 'addQuotient' : 'addProduct',
        inputs: [residuals.probe?.(stream), stream(left), stream(right)],
        factor,
      }),
      describe: (naming) =>
        describeResidual(
          `${naming.stream(left)} ${divides ? 'over' : 'times'} ${naming.stream(right)}`,
          residuals.describe(naming),
        ),
    };
  },
};

export function productPredictor(
  kernels: Kernels,
  left: Stream,
  right: Stream,
  divides: boolean,
  factor: number,
): Predictor {
  return {
    parents: [left, right],
    subtract: (values, inputs, count, out) =>
      kernels.addProduct(values, inputs[0], inputs[1], count, factor, divides, -1, out),
    write: ({ header }) =>
      writeFactor(header.byte(product.id).uint(left.id).uint(right.id).byte(Number(divides)), factor),
  };
}
