// Lets a star join use the fact table's join indexes, which name a dimension's rows by their places.

import { INTEGER } from '../../query/expression.js';
import type { Catalog } from '../catalog.js';
import { loadIndexSet } from '../index-modules.js';
import { type Attributes, type Origin, originOf, type Reference, ROW_PLACE } from '../plan/attributes.js';
import { inputsOf, type Join, type KeyPair, type Plan, placeOf } from '../plan/nodes.js';
import { KIND } from '../vectors/vector.js';

/** The names of those that lead from one column to another, by their kinds. */
export interface JoinIndexes {
  join?: string;
  'bitmap-join'?: string;
}

export async function joinIndexesOf({ tables }: Catalog, pair: KeyPair): Promise<JoinIndexes> {
  const [from, to] = pair.map((key) => (key.kind === 'column' ? originOf(key) : undefined));
  const found: JoinIndexes = {};
  if (!from || !to || [from, to].some(({ table }) => tables[table].set.parts.length > 1)) return found;
  const [fact, dimension] = [from, to].map(({ table }) => tables[table].statistics.firstPart);
  for (const stored of fact.cursor.file.root.indexes) {
    const { references, key, kind, name } = stored;
    if (key[0][0] !== from.column || references?.column !== dimension.cursor.columns[to.column].name) continue;
    const [{ fingerprintOf }, { indexesOf }] = await Promise.all([import('../../table/references.js'), loadIndexSet()]);
    const isValid =
      references.fingerprint === fingerprintOf(dimension.cursor.file) &&
      !(await indexesOf(fact.cursor).load(stored)).setAside;
    if (isValid) found[kind as keyof JoinIndexes] = name;
  }
  return found;
}

/** Makes the scan that gives `beside` give `added` too, and every operator above it. */
function withColumn(plan: Plan, beside: Reference, added: Reference): Plan {
  const columns = [...plan.columns, { reference: added, kind: KIND.integer }];
  const input = inputsOf(plan).find((own) => placeOf(own.columns, beside) >= 0);
  if (input === undefined) return { ...plan, columns };
  return {
    ...plan,
    columns,
    [plan.kind === 'join' && input === plan.built ? 'built' : 'input']: withColumn(input, beside, added),
  };
}

export function usingIndexes(attributes: Attributes, join: Join, indexes: JoinIndexes): Join {
  if (!indexes.join && !indexes['bitmap-join']) return join;
  const [foreignKey, key] = join.keys[0] as Reference[];
  const places = attributes.create(`row of ${key.column.name}`, INTEGER, {
    origin: { ...(originOf(key) as Origin), column: ROW_PLACE },
  });
  const using = { ...join, built: withColumn(join.built, key, places) };
  if (indexes['bitmap-join']) using.bitmapJoin = { name: indexes['bitmap-join'], places };
  if (!indexes.join) return using;
  const origin = { ...(originOf(foreignKey) as Origin), joinIndex: indexes.join };
  const pointer = attributes.create(`row for ${foreignKey.column.name}`, INTEGER, { origin });
  return { ...using, input: withColumn(join.input, foreignKey, pointer), keys: [[pointer, places]] };
}
