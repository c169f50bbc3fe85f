// Hierarchical dictionary encoding: whole values where they repeat, and otherwise whichever smaller unit costs least.
import type { Planning } from '../writing.js';
import { type Attempt, cheapest } from '../writing.js';
import { findDistinctStrings, MAX_TABLE_STRINGS, planDimension } from './dimension.js';
import { findOverlap, planOverlap, type TextColumn } from './overlap.js';
import { planPlain } from './plain.js';
import { planTemplated } from './templated.js';
import { planTokenized } from './tokenized.js';
import type { DistinctStrings, TextPlan, TextVector } from './vector.js';

const MAX_SHARED_STRINGS = 1 << 16;
const MAX_SHARED_BYTES = 2 * 1024 * 1024;
/** At this many rows for each value, or more, nothing beats a dimension table. */
const SURE_REPEATS = 24;

export interface TextOptions {
  /** The strings are numbers too long for 64 bits, which become integers at every level. */
  numeric?: boolean;
  /** Columns that this one may share text with. */
  others?: readonly TextColumn[];
  /** The rows are sorted along a hierarchy, so a dimension table numbers its values as they come. */
  hierarchical?: boolean;
  /** Set inside a template, so that templates do not nest. */
  misfits?: boolean;
}

/**
 * A table of strings that seldom repeat grows with the file, and reading one means unpacking its piece.
 * That stays quick only if a reader can keep every piece, or at `--best`, where pages are unpacked anyway.
 */
function mayOwnTable({ level, alone }: Planning): boolean {
  return level === 'best' || (level === 'default' && alone);
}

function mayShareTable(text: TextVector, distinct: DistinctStrings): boolean {
  const repeats = text.rows.present / distinct.count;
  return repeats >= 1.5 && distinct.count <= MAX_SHARED_STRINGS && distinct.bytes <= MAX_SHARED_BYTES;
}

export function planText(
  planning: Planning,
  text: TextVector,
  options: TextOptions = {},
): TextPlan & { borrows?: boolean } {
  const { arena, level } = planning;
  const { present } = text.rows;
  const ownTable = mayOwnTable(planning);
  const distinct = findDistinctStrings(
    arena,
    text,
    ownTable ? Math.min(present, MAX_TABLE_STRINGS) : Math.min(Math.ceil(present / 1.5), MAX_SHARED_STRINGS),
  );
  const shared =
    distinct && mayShareTable(text, distinct)
      ? planDimension(planning, text, distinct, { shared: true, sorted: !options.hierarchical })
      : undefined;
  if (distinct && shared && (level === 'fast' || present >= SURE_REPEATS * distinct.count)) return shared;

  const attempts: Attempt<Planning, TextPlan>[] = [];
  if (!options.misfits && (level !== 'fast' || options.numeric)) {
    attempts.push((inner) => planTemplated(inner, text, (nested, rest) => planText(nested, rest, { misfits: true })));
  }
  if (level !== 'fast') {
    const other = findOverlap(planning, text, options.others ?? []);
    if (other) attempts.push((inner) => ({ ...planOverlap(inner, text, other, planText), borrows: true }));
    if (distinct && ownTable)
      attempts.push((inner) => planDimension(inner, text, distinct, { shared: false, sorted: false }));
    attempts.push((inner, bitsToBeat) =>
      bitsToBeat > 6 * present ? planTokenized(inner, text, bitsToBeat) : undefined,
    );
  }
  return cheapest(planning, shared ?? planPlain(planning, text), attempts);
}
