// Reads the cells of one row through probes. Where a column has none, a window reads it.
import type { Cells } from '../columns/form-set.js';
import { PROBED_VALUE, type Probe, ProbeStore } from '../encodings/probe.js';
import type { Dimension } from '../encodings/reading.js';
import type { Arena } from '../kernels/arena.js';
import type { Address } from '../kernels/heap.js';
import type { ColumnLayout, StreamLayout } from './segment-layout.js';

/** The streams to hand to `probeStreams`: their addresses, as u32. */
export interface ProbeList {
  list: Address;
  count: number;
}

/** After its streams are probed, it is the cell of that row, but for `texts`, which is room for the span of `code`. */
export interface ProbedCell extends Cells, ProbeList {
  dimension: Dimension | undefined;
  code: Address;
}

const MAX_CHAIN = 64;

/** A segment's probes. Each is made when it is first needed. */
export class SegmentProbes {
  private readonly arena: Arena;
  private readonly columns: readonly ColumnLayout[];
  private readonly streams: readonly StreamLayout[];
  private readonly store: ProbeStore;
  private readonly probes = new Map<number, Probe | undefined>();
  private readonly cells: (ProbedCell | null | undefined)[];
  private all: ProbeList | undefined;
  private chain = 0;

  /** `columns` are the table's own. */
  constructor(arena: Arena, columns: readonly ColumnLayout[], streams: readonly StreamLayout[]) {
    this.arena = arena;
    this.columns = columns;
    this.streams = streams;
    this.store = new ProbeStore(arena, this.probeOf);
    this.cells = columns.map(() => undefined);
  }

  /** Null for a column that needs a window. */
  cell(column: number): ProbedCell | null {
    if (column >= this.cells.length) return null;
    if (this.cells[column] === undefined) this.cells[column] = this.makeCell(this.columns[column]);
    return this.cells[column];
  }

  /** The streams of all the columns that have a cell. */
  get row(): ProbeList {
    this.all ??= this.listOf(
      this.columns.flatMap((_, column) => {
        const { list = 0, count = 0 } = this.cell(column) ?? {};
        return [...this.arena.heap.u32.subarray(list / 4, list / 4 + count)];
      }),
    );
    return this.all;
  }

  private readonly probeOf = (id: number): Probe | undefined => {
    if (!this.probes.has(id) && this.chain < MAX_CHAIN) {
      this.probes.set(id, undefined);
      const { reader, presence } = this.streams[id];
      this.chain++;
      try {
        this.probes.set(id, { kind: 'stream', inputs: [reader.probe?.(this.probeOf)], presence });
      } finally {
        this.chain--;
      }
    }
    return this.probes.get(id);
  };

  private makeCell({ forms, selectors, numbers, text }: ColumnLayout): ProbedCell | null {
    const dimension = text?.dimension;
    if (text && !dimension) return null;
    const probes = [selectors, numbers, dimension?.codes ?? -1].map((id) =>
      id < 0 ? undefined : this.store.addressOf(this.probeOf(id)),
    );
    if (probes.includes(0)) return null;
    const [selector, number, code] = probes.map((probe) => (probe === undefined ? 0 : probe + PROBED_VALUE));
    const { list, count } = this.listOf(probes.filter((probe) => probe !== undefined));
    const texts = dimension ? this.arena.zeroed(8) : 0;
    return { forms, selectors: selector, numbers: number, texts, dimension, code, list, count };
  }

  private listOf(probes: Address[]): ProbeList {
    return { list: this.arena.copyIn(Uint32Array.from(probes)), count: probes.length };
  }
}
