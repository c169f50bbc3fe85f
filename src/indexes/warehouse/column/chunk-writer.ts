// Writes what chunk.ts draws.
import { ByteWriter } from '../../../bytes/writer.js';
import type { Part } from '../../key-part.js';
import type { WritingContext } from '../../kind.js';
import { partOfCount } from '../parts.js';
import type { Link } from '../tree.js';
import { MAX_SLOTS, openCodes } from './chunk.js';
import { codeWords, LAYOUTS, type Layout, type Limbs, MAX_PACKED_WIDTH, wordsFor } from './codes.js';
import { type CodingPlan, widthOf } from './coding.js';
import { planDictionary } from './dictionary.js';
import { planFrame } from './frame.js';

export interface ColumnStyle {
  /** Codes that are too wide to pack are sliced in any case. */
  layout: Layout;
  /** Each chunk takes the smallest. */
  codings: readonly ('frame' | 'dictionary')[];
}

const PLANNERS = { frame: planFrame, dictionary: planDictionary };
/** The share of a page that a chunk is sized for, from the size of the last try. */
const AIM = 0.95;
/** Long strings are written before they pile up past this. */
const MAX_HELD_BYTES = 4 * 1024 * 1024;

function limbsOf(codes: readonly bigint[], width: number): Limbs {
  if (width <= 32) return [new Uint32Array(codes.map(Number))];
  return Array.from({ length: wordsFor(width) }, (_, limb) => {
    const shift = BigInt(32 * limb);
    return new Uint32Array(codes.map((code) => Number(BigInt.asUintN(32, code >> shift))));
  });
}

/** Gives the size of a chunk of these rows, and a way to write it. */
function planChunk(style: ColumnStyle, ids: readonly number[], parts: readonly Part[]) {
  const [first, slots] = [ids[0], ids[ids.length - 1] - ids[0] + 1];
  const distinct = new Map<Part, number>();
  const picks = parts.map((part) => distinct.get(part) ?? distinct.set(part, distinct.size).size - 1);
  const priced = (plan: CodingPlan) => {
    const width = widthOf(plan.highest);
    const layout = width > MAX_PACKED_WIDTH ? 'sliced' : style.layout;
    const out = new ByteWriter().uint(first).uint(slots).byte(LAYOUTS.indexOf(layout)).uint(width);
    const words = codeWords(layout, slots, width);
    const write = (): Buffer => {
      const [codes, limbs] = [openCodes(layout, slots, width, new Int32Array(words)), limbsOf(plan.codes(), width)];
      for (let row = 0; row < ids.length; row++) codes.set(ids[row] - first, limbs, picks[row]);
      return out.raw(new Uint8Array(codes.words.buffer)).raw(plan.bytes).finish();
    };
    return { slots, bytes: out.length + 4 * words + plan.bytes.length, write };
  };
  const plans: ReturnType<typeof priced>[] = [];
  for (const coding of style.codings) {
    // A dictionary seldom beats this: 2 bytes for each part, and the codes.
    const floor = 2 * distinct.size + (slots * Math.log2(distinct.size)) / 8;
    if (plans.length === 0 || plans[0].bytes > floor) plans.push(priced(PLANNERS[coding]([...distinct.keys()])));
  }
  return plans.reduce((best, plan) => (plan.bytes < best.bytes ? plan : best));
}

/** Cuts rows that come in the order of their ids into chunks that fit a page. */
export class ChunkWriter {
  private readonly context: WritingContext;
  private readonly style: ColumnStyle;
  private readonly emit: (leaf: Link) => void;
  private readonly ids: number[] = [];
  private readonly parts: Part[] = [];
  private heldBytes = 0;
  /** What the next chunk is expected to have room for. */
  private slots: number;

  constructor(context: WritingContext, style: ColumnStyle, emit: (leaf: Link) => void) {
    this.context = context;
    this.style = style;
    this.emit = emit;
    this.slots = Math.min(8 * context.settings.pageSize, MAX_SLOTS);
  }

  add(id: number, part: Part): void {
    while (this.ids.length > 0 && (id >= this.ids[0] + this.slots || this.heldBytes > MAX_HELD_BYTES))
      this.writeChunk();
    this.ids.push(id);
    this.parts.push(part);
    this.heldBytes += part.length;
  }

  finish(): void {
    while (this.ids.length > 0) this.writeChunk();
  }

  private writeChunk(): void {
    const { ids, parts, context } = this;
    const { pageSize } = context.settings;
    for (;;) {
      let rows = 1;
      while (rows < ids.length && ids[rows] < ids[0] + this.slots) rows++;
      const { slots, bytes, write } = planChunk(this.style, ids.slice(0, rows), parts.slice(0, rows));
      const room = Math.floor((slots * AIM * pageSize) / bytes);
      // A chunk that a gap in the ids cut short tells nothing of how many slots would be too many.
      const guess = bytes > AIM * pageSize ? room : Math.max(room, this.slots + 1);
      this.slots = Math.min(Math.max(guess, 1), MAX_SLOTS);
      if (bytes > pageSize && rows > 1) continue;
      this.emit({ key: partOfCount(ids[0]), rows, place: context.write(write()) });
      ids.splice(0, rows);
      for (const part of parts.splice(0, rows)) this.heldBytes -= part.length;
      return;
    }
  }
}
