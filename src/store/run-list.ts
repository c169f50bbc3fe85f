// A list of integers that mostly count on by one, as row ids do. It lies in a tree of blocks that weigh their items:
//
//   | runs: uint | each: its first value less the end of the run before, or 0: int | its length: uint |
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { checkStored } from '../errors.js';
import type { AppendBlock, BlockPlace } from './block.js';
import type { BlockReader } from './block-reader.js';
import { buildTree, lastAtMost, Tree, type TreeEntry, type TreeTop } from './tree.js';

/** Blocks end where a run's value says so, and so a change leaves all but its own block as they were. */
const BLOCK_RUNS = { mean: 512, most: 4096 };

export class RunList {
  length = 0;
  private readonly starts: number[] = [];
  private readonly values: number[] = [];
  private byValue: Uint32Array | undefined;
  /** The blocks that it was read from, by their payloads. */
  private stored = new Map<string, BlockPlace>();

  static counting(length: number): RunList {
    const list = new RunList();
    list.push(0, length);
    return list;
  }

  /** Every value must be below `limit`. */
  static read(blocks: BlockReader, top: TreeTop, limit: number): RunList {
    const list = new RunList();
    for (const { entry, isNode } of new Tree(blocks, top, 1).walk()) {
      if (isNode) continue;
      blocks.read(entry, 'runs', (payload) => {
        const source = new ByteReader(payload);
        for (let runs = source.count(), end = 0; runs > 0; runs--) {
          const [value, length] = [end + source.int(), source.uint()];
          end = value + length;
          checkStored(value >= 0 && end <= limit, 'a run is out of range');
          list.push(value, length);
        }
        checkStored(list.length === entry.starts[0] + entry.weights[0], 'its runs do not add up');
        list.stored.set(payload.toString('latin1'), { offset: entry.offset, length: entry.length });
      });
    }
    return list;
  }

  /** An empty list that reuses this one's blocks when it is written. */
  successor(): RunList {
    const list = new RunList();
    list.stored = this.stored;
    return list;
  }

  push(value: number, length = 1): void {
    if (length === 0) return;
    const last = this.starts.length - 1;
    if (last < 0 || this.values[last] + this.lengthOf(last) !== value) {
      this.starts.push(this.length);
      this.values.push(value);
    }
    this.length += length;
    this.byValue = undefined;
  }

  /** The runs of the items from `start` up to `end`. */
  *runs(start = 0, end = this.length): Generator<[value: number, length: number]> {
    for (let at = start, run = this.runAt(start); at < end; run++) {
      const stop = Math.min(end, this.starts[run] + this.lengthOf(run));
      yield [this.values[run] + at - this.starts[run], stop - at];
      at = stop;
    }
  }

  slice(start: number, end: number): Float64Array {
    const items = new Float64Array(end - start);
    let at = 0;
    for (const [value, length] of this.runs(start, end))
      for (let step = 0; step < length; step++) items[at++] = value + step;
    return items;
  }

  at(position: number): number {
    const run = this.runAt(position);
    return this.values[run] + position - this.starts[run];
  }

  /** -1 if it is not in the list. */
  positionOf(value: number): number {
    const { values } = this;
    this.byValue ??= Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
    const { byValue } = this;
    const run = byValue[lastAtMost(byValue.length, (index) => values[byValue[index]], value)];
    return value >= values[run] && value < values[run] + this.lengthOf(run)
      ? this.starts[run] + value - values[run]
      : -1;
  }

  /** For a list that ascends: its successor without some of its values, and then with some others. */
  exchange(removed: readonly number[], added: readonly number[]): RunList {
    const [out, into] = [removed, added].map((values) => Float64Array.from(values).sort());
    const list = this.successor();
    let [nextOut, nextIn] = [0, 0];
    const keep = (start: number, end: number): void => {
      while (into[nextIn] < start) list.push(into[nextIn++]);
      list.push(start, end - start);
    };
    for (const [value, length] of this.runs()) {
      let start = value;
      for (; out[nextOut] < value + length; start = out[nextOut++] + 1) keep(start, out[nextOut]);
      keep(start, value + length);
    }
    while (nextIn < into.length) list.push(into[nextIn++]);
    return list;
  }

  /** No value is in it twice. */
  get isDistinct(): boolean {
    const runs = [...this.runs()].sort(([a], [b]) => a - b);
    return runs.every(([value], run) => run === 0 || value >= runs[run - 1][0] + runs[run - 1][1]);
  }

  write(append: AppendBlock): TreeTop {
    const entries: TreeEntry[] = [];
    for (let first = 0, run = 1; first < this.starts.length; run++) {
      const ends = (Math.imul(this.values[run], 0x9e3779b1) >>> 16) % BLOCK_RUNS.mean === 1;
      if (!ends && run < this.starts.length && run - first < BLOCK_RUNS.most) continue;
      const payload = this.encode(first, run);
      const place = this.stored.get(payload.toString('latin1')) ?? append('runs', payload);
      entries.push({ ...place, weights: [(this.starts[run] ?? this.length) - this.starts[first]] });
      first = run;
    }
    return buildTree(entries, append);
  }

  private encode(first: number, stop: number): Buffer {
    const out = new ByteWriter().uint(stop - first);
    for (let run = first, end = 0; run < stop; run++) {
      out.int(this.values[run] - end).uint(this.lengthOf(run));
      end = this.values[run] + this.lengthOf(run);
    }
    return out.finish();
  }

  private runAt(position: number): number {
    return lastAtMost(this.starts.length, (run) => this.starts[run], position);
  }

  private lengthOf(run: number): number {
    return (run + 1 < this.starts.length ? this.starts[run + 1] : this.length) - this.starts[run];
  }
}
