// Hierarchical dictionary encoding (Chen, Gehrke and Korn, 2001) below the level of whole values: every strategy
// builds a token table, and the one with the least codes × width + table size wins.
import type { Arena } from '../../../kernels/arena.js';
import type { Address } from '../../../kernels/heap.js';
import { createLexicon, lexiconOfTable } from './lexicon.js';
import { type Candidate, narrowToCheapest } from './narrow.js';
import { drawSample, measureStrings, type Strings, startOfSample } from './sample.js';
import { sortedTokenTable, type TokenTable } from './table.js';

export const TOKEN_STRATEGIES = ['word', 'affix', 'pair', 'symbol'] as const;
export type TokenStrategy = (typeof TOKEN_STRATEGIES)[number];

export interface TrainedTokenTable {
  readonly table: TokenTable;
  readonly strategy: TokenStrategy;
  /** The codes of all the strings, and the table as Brotli would leave it. */
  readonly estimatedBytes: number;
  /** The same estimate for each strategy; Infinity for one that was not tried. */
  readonly costs: Record<TokenStrategy, number>;
}

const PROPOSERS = {
  word: ['proposeWordTokens'],
  affix: ['proposeAffixTokens'],
  pair: ['proposePairTokens'],
  // Joining finds a word only after meeting it many times, so the words come first.
  symbol: ['proposeWordTokens', 'proposeJoinedTokens'],
} as const;

const SAMPLE_BYTES = 256 * 1024;
const CHECK_BYTES = 16 * 1024;
/** The simple strategies seldom win, so they compete on this share of the sample, or on a small input whole. */
const TRIAL_SHARE = 1 / 16;
const MIN_TRIAL_BYTES = 4 * 1024;
const MAX_PROPOSALS = 2 ** 15;
const SAMPLE_BYTES_PER_PROPOSAL = 4;

interface Column {
  readonly whole: Strings;
  /** The distinct bytes. Each gets a token, so that every string can be spelt. */
  readonly alphabet: Address;
  readonly alphabetSize: number;
  /** An independent sample, since a table looks too good on the one it was built from. */
  readonly check: Strings;
}

function buildTable(arena: Arena, column: Column, sample: Strings, strategy: TokenStrategy): Candidate {
  const { kernels } = arena;
  const { whole, alphabet, alphabetSize, check } = column;
  const proposals = Math.min(Math.ceil(sample.bytes / SAMPLE_BYTES_PER_PROPOSAL), MAX_PROPOSALS);
  const lexicon = createLexicon(arena, alphabetSize + proposals);
  kernels.addByteTokens(lexicon, alphabet, alphabetSize);
  const metBits = 32 - Math.clz32(sample.bytes | 255);
  for (const propose of PROPOSERS[strategy]) {
    kernels[propose](lexicon, sample.spans, sample.count, arena.zeroed(2 << metBits), metBits);
  }
  kernels.countTokenUses(lexicon, sample.spans, sample.count);

  const scaleOf = (part: Strings) => whole.bytes / Math.max(part.bytes, 1);
  const candidate = narrowToCheapest(arena, lexicon, alphabetSize, scaleOf(sample));
  if (sample.bytes === whole.bytes) return candidate;
  const { table, tableBits } = candidate;
  const codes = kernels.countTokenUses(lexiconOfTable(arena, table), check.spans, check.count);
  return { table, tableBits, bits: codes * scaleOf(check) * table.width + tableBits };
}

/** Builds the table that codes the strings smallest, by the given strategy or else by the best of all. */
export function trainTokenTable(arena: Arena, spans: Address, count: number, only?: TokenStrategy): TrainedTokenTable {
  return arena.scoped((scratch) => {
    const whole = measureStrings(scratch, spans, count);
    const alphabet = scratch.allocate(256);
    const alphabetSize = arena.kernels.listDistinctBytes(spans, count, alphabet);
    const column = { whole, alphabet, alphabetSize, check: drawSample(scratch, whole, CHECK_BYTES, 2) };
    const sample = drawSample(scratch, whole, SAMPLE_BYTES, 1);
    const trial = startOfSample(scratch, sample, Math.max(sample.bytes * TRIAL_SHARE, MIN_TRIAL_BYTES));

    const costs = { word: Infinity, affix: Infinity, pair: Infinity, symbol: Infinity };
    const results = (only ? [only] : TOKEN_STRATEGIES).map((strategy) => {
      const { table, bits } = buildTable(scratch, column, only || strategy === 'symbol' ? sample : trial, strategy);
      costs[strategy] = Math.ceil(bits / 8);
      return { table, strategy };
    });
    const { table, strategy } = results.reduce((a, b) => (costs[b.strategy] < costs[a.strategy] ? b : a));
    return { table: sortedTokenTable(arena, table), strategy, estimatedBytes: costs[strategy], costs };
  });
}
