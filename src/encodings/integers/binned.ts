// Short codes for common values, restarted in every block: see kernels/assembly/integers/binned.ts.

import type { Arena } from '../../kernels/arena.js';
import type { Address } from '../../kernels/heap.js';
import { choiceBits } from '../distinct.js';
import { BLOCK_ROWS, BOOKMARK, blockStart, type Encoding, type IntegerSource } from '../reading.js';
import type { IntegerVector } from '../vector.js';
import type { IntegerPlan, Planning } from '../writing.js';
import { BIN_MODES, type BinMode, buildBinTable, loadBinModel, readBinTable, writeBinTable } from './bin-table.js';
import { integerSection, pageOverheadBits, widthOf } from './leaf.js';

const WORDS: Record<BinMode, string> = { plain: 'bins', delta: 'binned deltas', repeat: 'bins with repeats' };
/** A block's length and starting state. */
const BLOCK_BITS = 14;
/** The kernel decodes this many rows side by side. */
const LANE_ROWS = 2 * BLOCK_ROWS;
/** Bins decode several times slower than frames, so they must win clearly. */
const SLOWNESS = 1.03;

/** 0 for a model that has none. */
function loadLaneTable(arena: Arena, model: Address): Address {
  const bytes = arena.kernels.laneTableBytes(model);
  const table = bytes && arena.allocate(bytes);
  if (table !== 0) arena.kernels.buildLaneTable(model, table);
  return table;
}

export const binned: Encoding<IntegerSource> = {
  id: 6,
  read(source) {
    const { arena, presence } = source;
    const table = readBinTable(source.header);
    const section = source.nextSection();
    let model = 0;
    let laneTable: Address | undefined;
    return {
      read(window, from) {
        model ||= loadBinModel(arena, table);
        const start = blockStart(from);
        const mask = window.mask(presence, start);
        const out = window.allocate(8 * (window.to - start));
        const { kernels, rows, to, bookmarks } = window;
        if (bookmarks && mask === 0 && to <= start + BLOCK_ROWS) {
          const own = bookmarks.address + BOOKMARK.bytes * section;
          kernels.resumeBinned(model, window.section(section), rows, from, to, own, bookmarks.stride, out);
        } else {
          if (mask === 0 && to - start >= LANE_ROWS) laneTable ??= loadLaneTable(arena, model);
          kernels.readBinned(model, laneTable ?? 0, window.section(section), rows, start, to, mask, out);
        }
        return out + 8 * (from - start);
      },
      probe() {
        model ||= loadBinModel(arena, table);
        return { kind: 'binned', section, table: model, presence };
      },
      describe: () => WORDS[table.mode],
    };
  },
};

function estimateBits(planning: Planning, vector: IntegerVector, mode: BinMode): number | undefined {
  const { kernels } = planning.arena;
  const { sample } = vector;
  const scale = vector.rows.present / sample.rows.present;
  return planning.arena.scoped((scratch) => {
    const symbols = scratch.allocate(8 * sample.count);
    const listed = kernels.listSymbols(sample.values, sample.rows.mask, sample.count, BIN_MODES.indexOf(mode), symbols);
    const repeats = sample.rows.present - listed;
    if (mode === 'repeat' && repeats < sample.rows.present / 16) return undefined;
    const flagBits = mode === 'repeat' ? choiceBits(listed, repeats) : 0;
    return (kernels.estimateBinnedBits(symbols, listed, 8 / scale) + flagBits) * scale;
  });
}

export function planBinned(planning: Planning, vector: IntegerVector, mode: BinMode): IntegerPlan | undefined {
  const coded = estimateBits(planning, vector, mode);
  if (coded === undefined) return undefined;
  const { quantiles } = vector;
  const anchorBits =
    mode === 'delta'
      ? Math.max(widthOf(quantiles[0], quantiles[quantiles.length - 1]) - coded / vector.rows.present, 0)
      : 0;
  const overhead =
    Math.ceil(vector.count / BLOCK_ROWS) * (BLOCK_BITS + anchorBits) +
    pageOverheadBits(planning, vector, mode === 'delta' ? 2 : 1);
  const bits = coded + overhead + 48;
  return {
    bits: bits * SLOWNESS,
    core: vector,
    write(sink) {
      const { arena } = sink;
      const { mask } = vector.rows;
      const { table, buckets } = buildBinTable(arena, vector, mode);
      const model = loadBinModel(arena, table, buckets);
      writeBinTable(sink.header.byte(binned.id), table);
      sink.addSection(
        integerSection(vector, bits, (values, count, out, scratch, from) =>
          arena.kernels.writeBinned(model, values, mask && mask + from, count, scratch, out),
        ),
      );
    },
  };
}
