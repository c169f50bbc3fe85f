// A stream that another divides, as a quantity divides a line's total when the unit price is not in the table.
//
// header:  | divisors: uint | encoding of the quotients | encoding of the remainders |
import { planDivision } from '../integers/divided.js';
import { planIntegers } from '../integers/plan.js';
import type { Encoding, IntegerSource } from '../reading.js';
import type { Stream } from '../stream.js';
import type { Relation } from './relation.js';

export const multiple: Encoding<IntegerSource> = {
  id: 13,
  read(source) {
    const divisors = source.reference();
    const quotients = source.child();
    const remainders = source.child();
    return {
      read(window, from) {
        const out = quotients.read(window, from);
        window.kernels.undoDivision(
          out,
          remainders.read(window, from),
          window.to - from,
          window.stream(divisors, from),
          1,
        );
        return out;
      },
      probe: (stream) => ({
        kind: 'undivide',
        inputs: [quotients.probe?.(stream), remainders.probe?.(stream), stream(divisors)],
      }),
      describe: (naming) => `a multiple of ${naming.stream(divisors)}, ${quotients.describe(naming)}`,
    };
  },
};

export function multipleRelation(child: Stream, parent: Stream, savedPerRow: number): Relation {
  return {
    parents: [parent],
    bits: Math.max(child.plan.bits - savedPerRow * child.vector.rows.present, child.plan.bits / 2),
    plan: (planning) =>
      planDivision(
        planning,
        child.vector,
        { address: parent.values, stride: 1, write: ({ header }) => void header.byte(multiple.id).uint(parent.id) },
        (inner, part) => planIntegers(inner, part, 'quantity'),
      ),
  };
}
