import { ByteWriter } from '../../bytes/writer.js';
import type { WritingContext } from '../kind.js';
import { MAX_KEY_BYTES } from './front-coding.js';
import type { Link } from './tree.js';

/** A block that overflows is cut at this share of a page, so that both sides have room for more. */
const SPLIT_SHARE = 2 / 3;

export interface Entry {
  key: string;
  rows: number;
}

export interface EntryFormat<Item> {
  /** The fewest entries of a full block, however large they are. */
  fewest: number;
  /** `previous` is the entry before it in the block. */
  write(out: ByteWriter, entry: Item, previous: Item | undefined): void;
  /** The key of the link to a block that starts with `entry`. */
  separator(previous: Item, entry: Item): string;
}

/** Fills blocks with ascending entries. */
export class Packer<Item extends Entry> {
  private readonly context: WritingContext;
  private readonly format: EntryFormat<Item>;
  private readonly emit: (link: Link) => void;
  private readonly limit: number;
  private readonly out = new ByteWriter();
  private block = { key: '', rows: 0, entries: 0, keyBytes: 0 };
  private previous: Item | undefined;

  constructor(
    context: WritingContext,
    format: EntryFormat<Item>,
    emit: (link: Link) => void,
    limit = context.settings.pageSize,
  ) {
    this.context = context;
    this.format = format;
    this.emit = emit;
    this.limit = limit;
  }

  add(entry: Item): void {
    const { out, format, previous } = this;
    const start = out.length;
    format.write(out, entry, previous);
    const full = out.length > this.limit || this.block.keyBytes > MAX_KEY_BYTES;
    if (previous && full && this.block.entries >= format.fewest) {
      out.length = start;
      this.finish();
      out.length = 0;
      this.block = { key: format.separator(previous, entry), rows: 0, entries: 0, keyBytes: 0 };
      format.write(out, entry, undefined);
    }
    this.block.rows += entry.rows;
    this.block.entries++;
    this.block.keyBytes += entry.key.length;
    this.previous = entry;
  }

  finish(): void {
    const { key, rows } = this.block;
    if (rows > 0) this.emit({ key, rows, place: this.context.write(this.out.finish()) });
  }
}

/** Writes what a block holds after a change: as none, one or several. */
export function repack<Item extends Entry>(
  context: WritingContext,
  format: EntryFormat<Item>,
  entries: readonly Item[],
): Link[] {
  const { pageSize } = context.settings;
  const trial = new ByteWriter();
  for (const [at, entry] of entries.entries()) format.write(trial, entry, entries[at - 1]);
  const links: Link[] = [];
  const limit = trial.length <= pageSize ? pageSize : SPLIT_SHARE * pageSize;
  const packer = new Packer(context, format, (link) => links.push(link), limit);
  for (const entry of entries) packer.add(entry);
  packer.finish();
  return links;
}
