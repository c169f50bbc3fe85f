// A leaf lists groups, each as  | its whole key, front-coded | rows: uint |
//
// A group's place is the count of the rows before it, which the tree gives. So a new row moves no other entry.
import { ByteReader } from '../../bytes/reader.js';
import type { EntryCursor, LeafFormat } from '../warehouse/entry-tree.js';
import { KeyCursor, writeKey } from '../warehouse/front-coding.js';
import type { Entry } from '../warehouse/packer.js';

export class GroupCursor implements EntryCursor<Entry> {
  readonly keys = new KeyCursor();
  rows = 0;
  private readonly source: ByteReader;

  constructor(payload: Buffer) {
    this.source = new ByteReader(payload);
  }

  next(): boolean {
    if (this.source.remaining === 0) return false;
    this.keys.read(this.source);
    this.rows = this.source.uint();
    return true;
  }

  entry(): Entry {
    return { key: this.keys.key, rows: this.rows };
  }
}

export const GROUP_LEAF: LeafFormat<Entry, GroupCursor> = {
  write(out, { key, rows }, previous) {
    writeKey(out, key, previous?.key);
    out.uint(rows);
  },
  open: (payload) => new GroupCursor(payload),
  same: (left, right) => left.rows === right.rows,
};
