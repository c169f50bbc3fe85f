// Prices each way to join two inputs.
import { BLOCK_ROWS } from '../../encodings/reading.js';
import type { Expression } from '../../query/expression.js';
import type { JoinMethod } from '../../sql-types.js';
import type { Reference } from '../plan/attributes.js';
import type { Join, KeyPair } from '../plan/nodes.js';
import { overheadOf } from '../run/joins/probe.js';
import { type Candidate, isCode, operationsIn, planOf, referencesIn, transientCost } from './candidate.js';
import { allOf } from './conjuncts.js';
import { COST } from './costs.js';
import type { Meeting } from './graph.js';
import type { Search } from './search.js';
import { type JoinIndexes, usingIndexes } from './star.js';

/** One join of a plan, whatever its method and tags. */
export interface JoinFacts extends Meeting {
  name: string;
  outer: boolean;
  /** How many pairs of rows have equal keys, and how many rows come out. */
  pairs: number;
  rows: number;
  live: Reference[];
  /** Set if the built side is one table: its rows, and the key that it can seek. */
  table?: { rows: number; seekable: KeyPair | undefined };
  /** Set if the only key is a column of this relation, and one of the built table. */
  star?: { fact: number; indexes: JoinIndexes };
}

interface Sides {
  input: Candidate;
  built: Candidate;
}

const STAR_METHODS: readonly JoinMethod[] = ['sjl', 'sjs', 'gray'];

/** The keys that are not compared as codes. */
function plainKeys({ costs }: Search, keys: readonly KeyPair[], tag: readonly Reference[]): KeyPair[] {
  return keys.filter((pair) => !pair.every((key) => isCode(costs, tag, key)));
}

/** The attributes whose values a join must see. */
export function seenByJoin(search: Search, { keys, residual }: Meeting, tag: readonly Reference[]): Reference[] {
  return referencesIn([...plainKeys(search, keys, tag).flat(), ...residual]);
}

function methodsFor(
  { forced, costs }: Search,
  { keys, table, star, outer }: JoinFacts,
  { input, built }: Sides,
): JoinMethod[] {
  if (keys.length === 0) return ['block'];
  const isStar = !outer && star !== undefined && star.fact === input.fact;
  const methods: JoinMethod[] = [
    'hash',
    'merge',
    'block',
    ...(table?.seekable ? ['index' as const] : []),
    ...(isStar ? STAR_METHODS : []),
  ];
  if (forced && methods.includes(forced)) return [forced];
  // Without join indexes SJL is the hash join, and with memory to spare so are the other two.
  const isTight = built.rows * costs.width(built.live, built.tag) > costs.share / 4;
  const isIndexed = Object.keys(star?.indexes ?? {}).length > 0;
  return methods.filter((method) => (method === 'sjl' ? isIndexed : isTight || !STAR_METHODS.includes(method)));
}

function testing(
  { costs }: Search,
  conditions: readonly Expression[],
  tag: readonly Reference[],
  times: number,
): number {
  const seen = referencesIn(conditions);
  const gathering = seen.length * COST.operation + (costs.width(seen, []) - costs.width(seen, seen)) * COST.copyByte;
  return (
    times * (COST.pair + gathering + operationsIn(conditions) * COST.operation) + transientCost(costs, tag, seen, times)
  );
}

/** What a bitmap join index spares of the fact table's scan, and what following a join index adds. */
function indexBalance({ star, table }: JoinFacts, { input, built }: Sides): number {
  const share = Math.min(1, (BLOCK_ROWS * built.rows) / (table?.rows || 1));
  const spared = star?.indexes['bitmap-join'] && input.decoded !== undefined ? input.cost * (1 - share) : 0;
  return (star?.indexes.join ? input.rows * share * COST.followJoinIndex : 0) - spared;
}

/** All but the inputs' own costs. */
function workOf(search: Search, method: JoinMethod, facts: JoinFacts, sides: Sides, tag: readonly Reference[]): number {
  const { costs } = search;
  const { input, built } = sides;
  const [inputBytes, builtBytes] = [input, built].map(({ rows, live, tag: own }) => rows * costs.width(live, own));
  const held = builtBytes + built.rows * overheadOf(method === 'block' ? { keys: [] } : facts);
  const passes = Math.ceil(held / costs.share);
  const inPieces = (builtBytes + inputBytes * (1 + (passes - 1) / 2)) * COST.spillByte;
  if (method === 'block')
    return (
      builtBytes * COST.copyByte +
      testing(search, facts.all, tag, input.rows * built.rows) +
      (passes > 1 ? inPieces : 0)
    );
  const plain = plainKeys(search, facts.keys, tag);
  const keyBytes = [0, 1].map(
    (side) => 9 * (facts.keys.length - plain.length) + costs.width(referencesIn(plain.map((pair) => pair[side])), []),
  );
  const matching = [input, built].reduce(
    (sum, { rows }, side) =>
      sum +
      rows * keyBytes[side] * COST.copyByte +
      transientCost(costs, tag, referencesIn(plain.map((pair) => pair[side])), rows),
    testing(search, facts.residual, tag, facts.pairs),
  );
  if (method === 'merge')
    return [inputBytes, builtBytes].reduce((sum, bytes, side) => {
      const { rows } = side === 0 ? input : built;
      return sum + costs.sorting(rows, bytes / (rows || 1) + keyBytes[side], costs.share / 2);
    }, matching);
  if (method === 'index') {
    const fetched = (facts.pairs * (facts.table?.rows ?? 0)) / (built.rows || 1);
    return (
      input.rows * COST.indexSeek +
      fetched * (COST.pageSeek + built.live.length * BLOCK_ROWS * COST.decodeNumber) +
      testing(search, facts.residual, tag, facts.pairs) -
      built.cost
    );
  }
  const probing = input.rows * (COST.probe + costs.missing(Math.min(held, costs.share)));
  const inMemory = matching + built.rows * COST.build + 2 * builtBytes * COST.copyByte + probing;
  const balance = STAR_METHODS.includes(method) ? indexBalance(facts, sides) : 0;
  // The row set keeps the fact rows that find no match off the disk.
  const kept = facts.outer ? 1 : Math.min(1, facts.pairs / (input.rows || 1));
  if (method === 'sjs')
    return (
      inMemory +
      balance +
      (builtBytes + kept * inputBytes * (1 + (passes - 1) / 2)) * COST.spillByte +
      (passes - 1) * kept * probing
    );
  // Dimensions that are partitioned together share one partitioning of the fact table.
  const isShared = method === 'gray' && input.shape.at(-1)?.endsWith('gray');
  return inMemory + balance + (passes > 1 ? (2 * builtBytes + (isShared ? 0 : kept * inputBytes)) * COST.spillByte : 0);
}

export function* joinsOf(search: Search, facts: JoinFacts, sides: Sides): Generator<Candidate> {
  const { costs, forced, attributes } = search;
  const { input, built } = sides;
  const { rows, live, outer, table, star } = facts;
  const both = [...input.tag, ...built.tag];
  const tag = both.filter((reference) => live.includes(reference));
  for (const method of methodsFor(search, facts, sides)) {
    const name = `${facts.name} ${method}`;
    if (search.shape && !search.shape.has(name)) continue;
    const isStar = STAR_METHODS.includes(method);
    const operation = (): Join => {
      const keys =
        method === 'block'
          ? []
          : facts.keys.toSorted((left, right) => Number(right === table?.seekable) - Number(left === table?.seekable));
      const residual = allOf(method === 'block' ? facts.all : facts.residual);
      const join: Join = {
        kind: 'join',
        method,
        outer,
        input: planOf(costs, input),
        built: planOf(costs, built),
        keys,
        residual,
      };
      return isStar && star ? usingIndexes(attributes, join, star.indexes) : join;
    };
    yield search.priced({
      cost: input.cost + built.cost + workOf(search, method, facts, sides, both) + rows * live.length * COST.operation,
      rows,
      live,
      tag,
      shape: [...built.shape, ...input.shape, name],
      misses: input.misses + built.misses + Number(forced !== undefined && forced !== method),
      fact: isStar ? input.fact : undefined,
      operation,
    });
  }
}
