// What an encoding sees when a segment is written.
import type { ByteWriter } from '../bytes/writer.js';
import { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import type { Level } from '../types.js';
import type { Stream } from './stream.js';
import type { IntegerVector } from './vector.js';

/** One vector's part of every page. */
export interface Section {
  /** The estimate for the whole segment. */
  readonly bits: number;
  /** The most bytes that these rows can take. */
  capacity(from: number, to: number): number;
  /** Writes the rows at `out` and returns the end. `scratch` has SCRATCH_PER_ROW bytes for each row. */
  encode(from: number, to: number, out: Address, scratch: Address): Address;
}

export const SCRATCH_PER_ROW = 32;

export interface HeaderSink {
  readonly header: ByteWriter;
  readonly arena: Arena;
  addSection(section: Section): void;
}

export interface IntegerSink extends HeaderSink {
  /** Streams that help predict the one being written. */
  readonly contexts: readonly Stream[];
}

export interface TextSink extends HeaderSink {
  declareStream(stream: Stream): void;
}

/** A way to store a vector, and its estimated price. */
export interface Plan<Sink> {
  readonly bits: number;
  write(sink: Sink): void;
}

export interface IntegerPlan extends Plan<IntegerSink> {
  /** The vector that most of the bits go to. */
  readonly core: IntegerVector;
}

export interface Planning {
  readonly arena: Arena;
  readonly level: Level;
  /** About how many rows a page will hold. */
  readonly pageRows: number;
  /** The segment is the whole table: small enough to try harder on, and for a reader to keep all its tables. */
  readonly alone: boolean;
}

export type Attempt<Context, P> = (context: Context, bitsToBeat: number) => P | undefined;

/** Runs each attempt in an arena of its own, and keeps only the memory of the cheapest. */
export function cheapest<Context extends Planning, P extends { bits: number }>(
  context: Context,
  incumbent: P,
  attempts: readonly Attempt<Context, P>[],
): P {
  let best = incumbent;
  const held = new Arena(context.arena.heap);
  for (const attempt of attempts) {
    context.arena.scoped((arena) => {
      const plan = attempt({ ...context, arena }, best.bits);
      if (plan === undefined || plan.bits >= best.bits) return;
      best = plan;
      held.release();
      held.adopt(arena);
    });
  }
  context.arena.adopt(held);
  return best;
}
