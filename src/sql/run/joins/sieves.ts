// Makes sieves from the rows that one side of a join has, for the scans of its other side.

import type { BitmapJoinReader } from '../../../indexes/bitmap-join/index.js';
import { BOOLEAN, constant, type Expression, type Scalar } from '../../../query/expression.js';
import { compareKeys, keyOf, successor } from '../../../query/keys.js';
import { loadIndexSet } from '../../index-modules.js';
import { originOf, type Reference, ROW_PLACE } from '../../plan/attributes.js';
import type { PlanOf } from '../../plan/nodes.js';
import type { KeyBits, Sieve } from '../../scan/sieve.js';
import { type Batch, KIND, kindOf, scalarAt } from '../../vectors/vector.js';
import type { Context } from '../context.js';
import { Evaluator } from '../evaluator.js';
import type { Spool } from '../spool.js';
import { rangeOfKeys } from './key-range.js';
import { SIDE } from './keys.js';

const MAX_BITS = 1 << 26;
/** So few keys are worth holding against bounds and indexes. */
const MAX_HINTED_KEYS = 256;
/** Past this share of a dimension's rows, nearly every page of the fact table has a match. */
const MAX_BITMAP_SHARE = 1 / 4;

/** Without the nulls. */
function valuesOf(evaluator: Evaluator, key: Expression, batches: Iterable<Batch>): Set<Scalar> {
  const values = new Set<Scalar>();
  for (const batch of batches) {
    const vector = evaluator.on(batch).vector(key);
    for (let row = 0; row < batch.rows; row++) {
      const value = scalarAt(evaluator.memory.heap, vector, row);
      if (value !== null) values.add(value);
    }
  }
  return values;
}

/** That the column has one of the values that `key` has in these rows. */
export function hintOf(evaluator: Evaluator, column: Reference, key: Expression, batches: Iterable<Batch>): Expression {
  const keys = new Set(Array.from(valuesOf(evaluator, key, batches), keyOf));
  const edges = [...keys].sort(compareKeys).flatMap((value) => [value, successor(value)]);
  return edges.length > 0 ? { kind: 'within', ...BOOLEAN, operand: column, edges } : constant(BOOLEAN, 0n);
}

function bitsOf(
  context: Context,
  evaluator: Evaluator,
  plan: PlanOf<'join'>,
  key: number,
  built: Spool,
): KeyBits | undefined {
  const [reference, expression] = plan.keys[key] as [Reference, Expression];
  const range = kindOf(reference) === KIND.integer ? rangeOfKeys(evaluator, plan, key, built.batches()) : undefined;
  if (range === undefined || range.size > Math.min(MAX_BITS, 4 * context.share)) return undefined;
  const { heap } = context;
  const bytes = Math.ceil(range.size / 8);
  const bits = heap.allocate(bytes);
  heap.kernels.fillBytes(bits, bytes, 0);
  for (const batch of built.batches()) {
    const keys = evaluator.on(batch).vector(expression);
    heap.kernels.setIndexBits(evaluator.memory.indexes(keys, batch.rows, range.size, range.least), batch.rows, bits);
  }
  return { reference, ...range, bits: heap.copyOut(bits, bytes) };
}

function factRowsOf(
  context: Context,
  evaluator: Evaluator,
  { bitmapJoin }: PlanOf<'join'>,
  built: Spool,
): Sieve['rows'] {
  if (bitmapJoin === undefined) return undefined;
  const [dimension] = context.session.database.parts[originOf(bitmapJoin.places)?.table ?? -1];
  if (built.rows > MAX_BITMAP_SHARE * dimension.rows) return undefined;
  const places = Array.from(valuesOf(evaluator, bitmapJoin.places, built.batches()), Number);
  return {
    index: bitmapJoin.name,
    async find({ cursor }) {
      const { indexesOf } = await loadIndexSet();
      const [stored] = cursor.file.root.indexes.filter(({ name }) => name === bitmapJoin.name);
      return ((await indexesOf(cursor).load(stored)).reader as BitmapJoinReader).factRows(places);
    },
  };
}

/** For each key of the probing side that is a stored column. */
export function sievesOf(outer: Context, plan: PlanOf<'join'>, built: Spool): Sieve[] {
  if (plan.outer) return [];
  const context = outer.child();
  const evaluator = new Evaluator(context, plan.built.columns);
  const sieves = plan.keys.flatMap((pair, key): Sieve[] => {
    const reference = pair[SIDE.probing];
    const origin = reference.kind === 'column' ? originOf(reference) : undefined;
    if (reference.kind !== 'column' || origin === undefined) return [];
    const rows = factRowsOf(context, evaluator, plan, built);
    const isHinted =
      built.rows <= MAX_HINTED_KEYS && !rows && origin.joinIndex === undefined && origin.column !== ROW_PLACE;
    const hint = isHinted ? hintOf(evaluator, reference, pair[SIDE.built], built.batches()) : undefined;
    return [{ reference, bits: bitsOf(context, evaluator, plan, key, built), hint, rows }];
  });
  context.close();
  return sieves;
}
