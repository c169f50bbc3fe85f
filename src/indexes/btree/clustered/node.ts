// A node of the tree over a sorted table. Its children are nodes, or at height 1, the table's own pages.
//
//   | height: u8 | children: uint | rows | above height 1: offsets | lengths | a field for each column of the key |
//
// A key's field has the first and the last value of each child. fields.ts draws the fields.
import { ByteReader } from '../../../bytes/reader.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { checkStored } from '../../../errors.js';
import { type Part, partOf, valueOfPart } from '../../key-part.js';
import type { IndexContext, IndexedTable, WritingContext } from '../../kind.js';
import { partsOfKey } from '../key-ranges.js';
import { checkChild, NodeCache, type PlanNode, rowsOf, type Subtree } from '../tree/node.js';
import { uintBytes } from '../tree/sizes.js';
import { planNumbers, planTexts, readNumbers, readTexts } from './fields.js';

/** The first and the last whole key under a child. */
export interface Span extends Subtree {
  low: Part;
  high: Part;
}

/** A data page is known by its rows' places, which survive its moves in the file. */
export const NO_PLACE = { offset: 0, length: 0 };
/** Equal children take no bits, so their number needs a limit of its own. */
const MAX_CHILDREN = 4096;
/** The widths without compression. */
const PLAIN_BITS = { key: 64, rows: 32, offset: 48, length: 32 };

export function nodePlanner({ table, settings, write }: WritingContext, compressed: boolean): PlanNode<Span> {
  const leastBits = (field: keyof typeof PLAIN_BITS): number => (compressed ? 0 : PLAIN_BITS[field]);
  return (children) => {
    const height = children[0].height + 1;
    const fieldOf = (name: keyof typeof PLAIN_BITS, pick: (child: Span) => number) =>
      planNumbers(
        children.map((child) => BigInt(pick(child))),
        leastBits(name),
      );
    const fields = [fieldOf('rows', ({ rows }) => rows)];
    if (height > 1)
      for (const name of ['offset', 'length'] as const) fields.push(fieldOf(name, ({ place }) => place[name]));
    const keys = children.flatMap(({ low, high }) => [partsOfKey(low), partsOfKey(high)]);
    for (const [column, [{ type }]] of table.key.entries()) {
      const parts = keys.map((key) => key[column]);
      if (type === 'text') fields.push(planTexts(parts, compressed));
      else fields.push(planNumbers(parts.map(valueOfPart) as (bigint | null)[], leastBits('key')));
    }
    return {
      content: children,
      bytes: fields.reduce((sum, { bytes }) => sum + bytes, 1 + uintBytes(children.length)),
      room: children.length > MAX_CHILDREN ? 0 : settings.pageSize,
      write() {
        const out = new ByteWriter().byte(height).uint(children.length);
        for (const field of fields) field.write(out);
        const [{ low }, { high }] = [children[0], children[children.length - 1]];
        return { place: write(out.finish()), height, rows: rowsOf(children), low, high };
      },
    };
  };
}

/** Unpacks a key only when a search comes to it. */
export class FrameNode {
  readonly height: number;
  readonly count: number;
  readonly rows: number;
  /** The rows before each child, and then all. */
  readonly starts = [0];
  private readonly subtrees: Subtree[];
  private readonly columns: ((at: number) => Part)[];
  private readonly keys: (Part | undefined)[];

  constructor(payload: Buffer, parent: Subtree, key: IndexedTable['key']) {
    const source = new ByteReader(payload);
    const [height, count] = [source.byte(), source.uint(MAX_CHILDREN)];
    const [rows, offsets, lengths] = Array.from({ length: height > 1 ? 3 : 1 }, () => readNumbers(source, count));
    this.subtrees = Array.from({ length: count }, (_, at) => {
      const place = height > 1 ? { offset: Number(offsets(at)), length: Number(lengths(at)) } : NO_PLACE;
      const child = { place, height: height - 1, rows: Number(rows(at)) };
      checkChild(child, parent);
      checkStored(place.offset >= 0 && place.length >= 0, 'a node of a B-tree has an impossible child');
      this.starts.push(this.starts[at] + child.rows);
      return child;
    });
    this.columns = key.map(([{ type }]) => {
      if (type === 'text') return readTexts(source, 2 * count);
      const values = readNumbers(source, 2 * count);
      return (at) => partOf(values(at));
    });
    this.height = height;
    this.count = count;
    this.rows = this.starts[count];
    this.keys = new Array(2 * count);
  }

  low(child: number): Part {
    return this.keyAt(2 * child);
  }

  high(child: number): Part {
    return this.keyAt(2 * child + 1);
  }

  child(at: number): Span {
    const { place, height, rows } = this.subtrees[at];
    return { place, height, rows, low: this.low(at), high: this.high(at) };
  }

  children(): Span[] {
    return this.subtrees.map((_, at) => this.child(at));
  }

  private keyAt(at: number): Part {
    this.keys[at] ??= this.columns.map((partAt) => this.checked(partAt(at))).join('');
    return this.keys[at];
  }

  private checked(part: Part): Part {
    checkStored(part.length > 1 && part.indexOf('\0') === part.length - 1, 'a key of a B-tree is malformed');
    return part;
  }
}

export function nodesOf({ blocks, table }: IndexContext): NodeCache<FrameNode> {
  return new NodeCache(blocks, (payload, subtree) => new FrameNode(payload, subtree, table.key));
}
