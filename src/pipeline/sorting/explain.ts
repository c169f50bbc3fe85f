import type { OrderPlan } from '../../order/arrange.js';
import { keyNames } from '../../order/key-names.js';
import type { SortRequest } from './request.js';

interface Choice {
  request: SortRequest;
  plan: OrderPlan;
  names: readonly string[];
  tried: number;
  /** In input order and sorted, if they were compared. */
  sizes: [number, number] | undefined;
  /** The sizes are those of the whole table, and no prediction. */
  measured: boolean;
}

export function describeChange(before: number, after: number, measured = true): string {
  const percent = Math.round(100 * Math.abs(after / before - 1));
  const amount = percent === 0 ? 'under 1' : `${measured ? '' : 'about '}${percent}`;
  return `${amount}% ${after < before ? 'smaller' : 'larger'}`;
}

/** Says what was chosen and why, unless the user left nothing to choose. */
export function explainChoice({ request, plan, names, tried, sizes, measured }: Choice): string | undefined {
  if (request.order && request.key) return undefined;
  const sorted = `${plan.order} order on ${keyNames(plan.key, names).join(', ')}`;
  if (sizes === undefined) return `sorted in ${sorted}${request.key ? ': on one column, every order is the same' : ''}`;
  const [before, after] = sizes;
  const size = `${request.discard ? '' : 'with its row numbers '}the file`;
  const amount = describeChange(before, after, measured);
  const best = `the best of ${tried} tried on a sample`;
  return after < before || request.order || request.key
    ? `sorted in ${sorted}, ${best}: ${size} is ${amount} than in input order`
    : `kept the input order: in ${sorted}, ${best}, ${size} would be ${amount}`;
}
