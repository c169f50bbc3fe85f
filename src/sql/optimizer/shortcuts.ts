// What one table's bounds or indexes settle without a scan: aggregates, and where the first rows in an order lie.

import type { Expression, Key, Scalar } from '../../query/expression.js';
import { keyOf } from '../../query/keys.js';
import { PageRanges } from '../../query/page-ranges.js';
import { BY } from '../../store/file-reader.js';
import type { IndexAnswers } from '../../table/index-answers.js';
import type { Block, Source, Step } from '../bind/block.js';
import type { Catalog } from '../catalog.js';
import { loadIndexAnswers } from '../index-modules.js';
import { originOf, type Reference, replaced } from '../plan/attributes.js';
import type { Aggregate } from '../plan/nodes.js';
import { Part } from '../scan/part.js';
import { BATCH_ROWS } from '../vectors/vector.js';
import { allOf, isSimple } from './conjuncts.js';

type Table = Source & { kind: 'table' };

interface Answer {
  value: Scalar | null;
  source: string;
  indexes: string[];
}

function combined(name: Aggregate['name'], left: Scalar | null, right: Scalar | null): Scalar | null {
  if (left === null || right === null) return left ?? right;
  if (name === 'count' || name === 'sum') return (left as bigint) + (right as bigint);
  return keyOf(left) < keyOf(right) === (name === 'min') ? left : right;
}

async function indexAnswers({ cursor }: Part): Promise<IndexAnswers | undefined> {
  return cursor.file.root.indexes.length > 0 ? (await loadIndexAnswers()).IndexAnswers.open(cursor) : undefined;
}

function fromBounds({ cursor }: Part, name: Aggregate['name'], column: Reference): Answer | undefined {
  const { file } = cursor;
  const bounds = new PageRanges(file);
  let value: Scalar | null = name === 'count' ? 0n : null;
  for (let number = 0; number < file.directories.totals[BY.segment]; number++) {
    cursor.trim();
    const segment = file.segment(BY.segment, number);
    for (const [index, { rows }] of segment.pages.entries()) {
      const { values, exact } = bounds.of(segment, index, column);
      if (values === undefined || exact === undefined) return undefined;
      const end: Key | undefined = values[0]?.[name === 'min' ? 'least' : 'greatest'];
      value = combined(name, value, name === 'count' ? BigInt(rows - exact.nulls) : (end ?? null));
    }
  }
  return { value, source: 'page bounds', indexes: [] };
}

async function answer(
  part: Part,
  { name, input }: Aggregate,
  condition: Expression | undefined,
): Promise<Answer | undefined> {
  const column = input && (part.stored(input) as Reference);
  if (!column && !condition)
    return { value: BigInt(part.cursor.file.rowCount), source: 'the number of rows', indexes: [] };
  const indexed = (await indexAnswers(part))?.aggregate(
    { name, column: column?.column.index },
    condition && part.stored(condition),
  );
  if (indexed) return { value: indexed.run(), source: 'indexes', indexes: indexed.names };
  return column && !condition && name !== 'sum' ? fromBounds(part, name, column) : undefined;
}

async function withAggregates(
  { database }: Catalog,
  block: Block,
  { table, name }: Table,
  aggregates: readonly Aggregate[],
): Promise<Block> {
  const [row, sources, indexes] = [aggregates.map((): Scalar | null => null), new Set<string>(), new Set<string>()];
  for (const number of database.parts[table].keys()) {
    const release = database.hold(table, [number]);
    const part = new Part(database, table, number);
    try {
      for (const [at, aggregate] of aggregates.entries()) {
        const found = await answer(part, aggregate, allOf(block.conditions));
        if (found === undefined) return block;
        row[at] = combined(aggregate.name, row[at], found.value);
        sources.add(found.source);
        for (const index of found.indexes) indexes.add(index);
      }
    } catch (error) {
      throw part.blame(error);
    } finally {
      release();
    }
  }
  const source: Source = {
    kind: 'values',
    values: [row],
    source: `of ${name}, from ${[...sources].join(' and ')}`,
    indexes: [...indexes],
  };
  const relations = [{ source, references: aggregates.map(({ reference }) => reference) }];
  return { ...block, relations, conditions: [], steps: block.steps.slice(1) };
}

/** A B-tree says how far in its order the first rows reach. */
async function withLeaders(
  { tables }: Catalog,
  block: Block,
  { table }: Table,
  { orderings, first }: Step & { kind: 'sort' },
): Promise<Block> {
  const [{ expression, descending }] = orderings;
  if (expression.kind !== 'column' || first > BATCH_ROWS || first === 0 || tables[table].set.parts.length > 1)
    return block;
  const [part, condition] = [tables[table].statistics.firstPart, allOf(block.conditions)];
  try {
    const answers = await indexAnswers(part);
    const reach = answers
      ?.leading(originOf(expression)?.column as number, descending, first, condition && part.stored(condition))
      ?.run();
    if (reach === undefined) return block;
    return {
      ...block,
      conditions: [...block.conditions, replaced(reach, ({ kind }) => (kind === 'column' ? expression : undefined))],
    };
  } catch (error) {
    throw part.blame(error);
  }
}

/** A block that gives the same rows for less. */
export async function withShortcuts(catalog: Catalog, block: Block): Promise<Block> {
  const [[{ source }, ...others], [step]] = [block.relations, block.steps];
  if (others.length > 0 || source.kind !== 'table' || !block.conditions.every(isSimple)) return block;
  if (step?.kind === 'sort') return withLeaders(catalog, block, source, step);
  const isKnowable =
    step?.kind === 'group' &&
    step.keys.length === 0 &&
    step.aggregates.every(({ input }) => !input || input.kind === 'column');
  return isKnowable ? withAggregates(catalog, block, source, step.aggregates) : block;
}
