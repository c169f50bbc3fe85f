// The size of a secondary B-tree from statistics, after Bhattacharjee et al. A list's clustered gaps take a byte each, and
// its other rows are taken to lie at random over the stretch of the table that the list spans.
import { primerBytes } from '../indexes/btree/lists/deltas.js';
import { eliasFanoBytes } from '../indexes/btree/lists/elias-fano.js';
import { KEYS_PER_SLOT, PLAIN_ID_BYTES, restBytes } from '../indexes/btree/secondary/leaf-layout.js';
import { leafRoom } from '../indexes/btree/secondary/leaf-packing.js';
import { uintBytes, wholeBytes } from '../indexes/btree/tree/sizes.js';
import type { ListShape } from '../indexes/key-sample.js';
import { weightedSum } from '../indexes/statistics.js';
import { BLOCK_OVERHEAD } from '../store/block.js';

export interface IndexModel {
  rows: number;
  distinct: number;
  keyBytes: number;
  /** What a key takes under prefix compression, with its share of the prefixes. */
  prefixedKeyBytes: number;
  /** The width of an id within a leaf's frame. */
  idBytes: number;
  /** Each stands for `weight` keys. */
  lists: readonly (ListShape & { weight: number })[];
}

export interface IndexSizes {
  bytes: number;
  uncompressedBytes: number;
}

const SLOT_BYTES = 2 / KEYS_PER_SLOT;
/** A leaf's head, and its entry in the node above. */
const LEAF_HEAD = 13;
const CHILD_BYTES = 16;
/** A list that goes on in the next leaf repeats its key, and these: a first id, a count and a size. */
const CONTINUATION_BYTES = 8;
const LEAF_FILL = 0.97;
/** Gaps that repeat become a pattern, which saves one byte. */
const PATTERN_SAVING = 1;

/** The mean bytes of gaps that are exponentially distributed: each multiple of 7 bits that they reach adds one. */
function scatteredGapBytes(mean: number): number {
  let bytes = 1;
  for (let limit = 128; limit < 64 * mean; limit *= 128) bytes += Math.exp(-limit / mean);
  return bytes;
}

const skippedBy = ({ rows, first, last }: ListShape): number => Math.max(Math.abs(last - first) - (rows - 1), 0);

function deltaBytes(list: ListShape, idBytes: number): number {
  const { rows, adjacent, steady } = list;
  const mean = skippedBy(list) / (rows - 1 - adjacent || 1);
  const steadyBytes = Math.max(uintBytes(mean) - PATTERN_SAVING, 1);
  const codes = adjacent + steady * steadyBytes + (rows - 1 - adjacent - steady) * scatteredGapBytes(mean);
  return codes + primerBytes(codes, idBytes);
}

/** What the lists take beyond their first ids. A long list has leaves of its own, and so its own choice of coding. */
function listBytes({ rows, distinct, lists }: IndexModel, codings: ((list: ListShape) => number)[], pageSize: number) {
  const shared = codings.map(() => 0);
  let own = 0;
  for (const list of lists.filter((each) => each.rows > 1)) {
    const sizes = codings.map((bytesOf) => bytesOf(list));
    if (Math.min(...sizes) > pageSize / 2) own += list.weight * Math.min(...sizes);
    else for (const [coding, size] of sizes.entries()) shared[coding] += list.weight * size;
  }
  return ((own + Math.min(...shared)) * (rows - distinct)) / (weightedSum(lists, (list) => list.rows - 1) || 1);
}

function inPages({ keyBytes, rows, distinct }: IndexModel, entryBytes: number, pageSize: number): number {
  const repeated = (keyBytes + CONTINUATION_BYTES) * (1 - distinct / rows);
  const leaves = Math.ceil(entryBytes / (LEAF_FILL * leafRoom(keyBytes, pageSize) - LEAF_HEAD));
  const links = leaves > 1 ? leaves * CHILD_BYTES + BLOCK_OVERHEAD : 0;
  return Math.round(entryBytes + leaves * (BLOCK_OVERHEAD + LEAF_HEAD) + (leaves - 1) * repeated + links);
}

export function predictSizes(model: IndexModel, pageSize: number): IndexSizes {
  const { rows, distinct, keyBytes, prefixedKeyBytes, idBytes } = model;
  if (rows === 0) return { bytes: 0, uncompressedBytes: 0 };
  const treeBytes = (key: number, id: number, codings: ((list: ListShape) => number)[]): number =>
    inPages(
      model,
      distinct * (SLOT_BYTES + uintBytes(2 * key) + key + id) + listBytes(model, codings, pageSize),
      pageSize,
    );
  const plain = (width: number) => (list: ListShape) => restBytes(list.rows, (list.rows - 1) * width, true);
  const plainIdBytes = Math.max(wholeBytes(rows), PLAIN_ID_BYTES);
  return {
    bytes: treeBytes(Math.min(prefixedKeyBytes, keyBytes), idBytes, [
      plain(idBytes),
      (list) => restBytes(list.rows, deltaBytes(list, idBytes), false),
      (list) => restBytes(list.rows, eliasFanoBytes(list.rows - 1, skippedBy(list)), false),
    ]),
    uncompressedBytes: treeBytes(keyBytes, plainIdBytes, [plain(plainIdBytes)]),
  };
}
