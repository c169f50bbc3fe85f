import { type Codec, type CodecColumn, presentRows } from '../codecs/codec.js';
import { ALL_CODECS, STORED_CODECS } from '../codecs/registry.js';
import type { Arena } from '../kernels/arena.js';

export interface CodecResult {
  name: string;
  /** Whether the format has an id for it. */
  stored: boolean;
  bytes: number;
  /** The columns on which it was smallest. A tie goes to the codec listed first. */
  wins: number;
  encodeValuesPerSecond: number;
  decodeValuesPerSecond: number;
}

interface Trial {
  bytes: number;
  encodeMs: number;
  decodeMs: number;
}

function roundTrip(arena: Arena, codec: Codec, column: CodecColumn): Trial {
  const decoded = { ...column, values: arena.zeroed(column.count * 8) };
  const started = performance.now();
  const coded = codec.encode(arena, column);
  const encoded = performance.now();
  codec.decode(arena, arena.copyIn(coded), coded.length, decoded);
  const decodeMs = performance.now() - encoded;

  const [expected, found] = [column, decoded].map((side) => presentRows(arena, side));
  const { heap } = arena;
  if (!heap.view(expected.values, expected.count * 8).equals(heap.view(found.values, found.count * 8))) {
    throw new Error(`the ${codec.name} codec did not restore a column of ${column.count} values`);
  }
  return { bytes: coded.length, encodeMs: encoded - started, decodeMs };
}

/** Round-trips every column through every codec. Each column is done with before the next is asked for. */
export function compareCodecs(arena: Arena, columns: Iterable<CodecColumn>): CodecResult[] {
  const totals = ALL_CODECS.map((codec) => ({ codec, bytes: 0, wins: 0, encodeMs: 0, decodeMs: 0 }));
  let values = 0;
  for (const column of columns) {
    values += column.count;
    const sizes = totals.map((total) => {
      const trial = arena.scoped((scratch) => roundTrip(scratch, total.codec, column));
      total.bytes += trial.bytes;
      total.encodeMs += trial.encodeMs;
      total.decodeMs += trial.decodeMs;
      return trial.bytes;
    });
    totals[sizes.indexOf(Math.min(...sizes))].wins++;
  }
  const perSecond = (ms: number) => (ms > 0 ? Math.round((1000 * values) / ms) : 0);
  return totals.map(({ codec, bytes, wins, encodeMs, decodeMs }) => ({
    name: codec.name,
    stored: STORED_CODECS.includes(codec),
    bytes,
    wins,
    encodeValuesPerSecond: perSecond(encodeMs),
    decodeValuesPerSecond: perSecond(decodeMs),
  }));
}
