import type { BlockPlace } from './block.js';
import type { ByteSource } from './source.js';
import type { Tree } from './tree.js';

const MAX_AHEAD = 64;
/** Summaries differ in length. */
const SUMMARY_ROOM = 1.25;

/** Where a remote file's directories are read one after another, sends for the next ones and their summaries. */
export class DirectoryWalk {
  private readonly source: ByteSource;
  private readonly directories: Tree;
  private first = 0;
  private next = 0;
  private expected = 0;

  constructor(source: ByteSource, directories: Tree) {
    this.source = source;
    this.directories = directories;
  }

  passed(number: number, summaryBytes: number): void {
    const { remote } = this.source;
    if (remote === undefined) return;
    if (number !== this.next) [this.first, this.expected] = [number, 0];
    this.next = number + 1;
    const end = Math.min(this.next + Math.min(2 * (number - this.first), MAX_AHEAD), this.directories.totals[0]);
    const places: BlockPlace[] = [];
    // A summary lies just before its directory.
    const before = Math.ceil(SUMMARY_ROOM * summaryBytes);
    for (this.expected = Math.max(this.expected, this.next); this.expected < end; this.expected++) {
      const { offset, length } = this.directories.find(0, this.expected);
      places.push({ offset: offset - before, length: length + before });
    }
    if (places.length > 0) remote.expect(places);
  }
}
