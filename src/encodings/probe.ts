// A probe reads one value of a page inside the kernels, which spares the calls and the vectors of a window.
// kernels/assembly/integers/probe.ts has its fields and its kinds, in the order that they have here.
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import type { Presence } from './reading.js';

const LEAVES = ['constant', 'frame', 'patched', 'runs', 'trend', 'binned'] as const;
const KINDS = [
  ...LEAVES,
  ...(['stream', 'gather', 'lookUp', 'undivide', 'addMultiple', 'addProduct', 'addQuotient', 'joinFloat'] as const),
];
const PROBE_BYTES = 80;
/** Where in a stream's probe its value is left, as an i64. */
export const PROBED_VALUE = 64;

export interface Probe {
  kind: (typeof KINDS)[number];
  section?: number;
  /** What the value is made from. An undefined one has declined, and then so does this. */
  inputs?: (Probe | undefined)[];
  table?: Address;
  size?: number;
  keys?: Address;
  keyCount?: number;
  starts?: Address;
  direct?: Address;
  span?: number;
  presence?: Presence | undefined;
  factor?: number;
}

/** The probe of a stream, if it has one. */
export type ProbeOfStream = (id: number) => Probe | undefined;

/** A taller tree could run the kernel's stack out. */
const MAX_HEIGHT = 200;

interface Stored {
  address: Address;
  height: number;
}

const DECLINED: Stored = { address: 0, height: Infinity };
const NONE: Stored = { address: 0, height: 0 };

/** Lays probes out in an arena, each once. */
export class ProbeStore {
  private readonly arena: Arena;
  private readonly streamOf: ProbeOfStream;
  private readonly stored = new Map<Probe | undefined, Stored>([[undefined, DECLINED]]);

  constructor(arena: Arena, streamOf: ProbeOfStream) {
    this.arena = arena;
    this.streamOf = streamOf;
  }

  /** 0 if any part of it has declined. */
  addressOf(probe: Probe | undefined): Address {
    return this.find(probe, 0).address;
  }

  private find(probe: Probe | undefined, depth: number): Stored {
    if (probe && !this.stored.has(probe) && depth < MAX_HEIGHT) {
      // A cycle comes back to this.
      this.stored.set(probe, DECLINED);
      this.stored.set(probe, this.store(probe, depth + 1));
    }
    return this.stored.get(probe) ?? DECLINED;
  }

  private store(probe: Probe, depth: number): Stored {
    const { kind, section = 0, inputs = [], table = 0, size = 0 } = probe;
    const { keys = 0, keyCount = 0, starts = 0, direct = 0, span = 0 } = probe;
    const [first = NONE, second = NONE, third = NONE] = inputs.map((input) => this.find(input, depth));
    const presence = probe.presence ? this.storePresence(probe.presence, kind === 'binned', depth) : NONE;
    const height = 1 + Math.max(first.height, second.height, third.height, presence.height);
    if (height > MAX_HEIGHT) return DECLINED;
    const fields = new Int32Array(PROBE_BYTES / 4);
    fields.set([KINDS.indexOf(kind), section, first.address, second.address, third.address]);
    fields.set([table, size, keys, keyCount, starts, direct, span, presence.address], 5);
    new Float64Array(fields.buffer)[7] = probe.factor ?? 0;
    return { address: this.arena.copyIn(fields), height };
  }

  /** To count the present rows of a block, the kernel decodes the selectors as a vector, which it can for a leaf. */
  private storePresence({ selector, table, size }: Presence, counted: boolean, depth: number): Stored {
    const stream = this.streamOf(selector);
    const isLeaf = LEAVES.some((kind) => kind === stream?.inputs?.[0]?.kind) && stream?.presence === undefined;
    return counted && !isLeaf ? DECLINED : this.store({ kind: 'stream', inputs: [stream], table, size }, depth);
  }
}
