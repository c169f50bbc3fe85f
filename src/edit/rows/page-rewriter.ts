// Gathers changed pages from front to back, and replaces them in rounds of bounded memory.
import { SEGMENT_BYTES } from '../../pipeline/prepare.js';
import { BY } from '../../store/file-reader.js';
import { isTiled } from '../../store/stored-order.js';
import type { Cursor } from '../../table/cursor.js';
import type { Editor } from '../editor.js';
import { replacePages, type Stretch } from './replace-pages.js';
import { type PageSpot, pageSpot, readPage, type StoredRow, textLength } from './stored-rows.js';

/** A page that has lost rows and is under the first share of the ceiling joins a neighbour, up to the second. */
const SPARSE = 1 / 3;
const FULL = 0.9;

interface Draft extends Stretch {
  /** What its rows would take in pages, at a guess. */
  bytes: number;
}

export class PageRewriter {
  /** The table as it was at the start. Pages are numbered as it has them. */
  readonly base: Cursor;
  private readonly editor: Editor;
  private drafts: Draft[] = [];
  private held = 0;
  /** The pages before this one belong to earlier rounds. */
  private settled = 0;
  private readonly shift = { pages: 0, rows: 0 };

  constructor(editor: Editor) {
    this.editor = editor;
    this.base = editor.cursor;
  }

  /** A row that stays as it is must be the same object in both lists. */
  async replace(spot: PageSpot, before: readonly StoredRow[], after: readonly StoredRow[]): Promise<void> {
    if (this.held >= SEGMENT_BYTES) await this.flush(spot.page);
    this.held += textLength(after) + textLength(before) / 2;
    this.drafts.push(this.draft(spot, before, after));
  }

  /** Adds pages after the last. */
  extend(rows: readonly StoredRow[]): void {
    const { directories, rowCount } = this.base.file;
    this.drafts.push({
      firstPage: directories.totals[BY.page],
      pages: 0,
      place: rowCount,
      before: [],
      after: rows,
      bytes: Infinity,
    });
  }

  finish(): Promise<void> {
    return this.flush(this.base.file.directories.totals[BY.page]);
  }

  private draft(
    { page, place, rows, length }: PageSpot,
    before: readonly StoredRow[],
    after: readonly StoredRow[],
  ): Draft {
    return { firstPage: page, pages: 1, place, before, after, bytes: (length * after.length) / rows };
  }

  /** Pages from `end` on belong to later rounds. */
  private async flush(end: number): Promise<void> {
    if (this.drafts.length === 0) return;
    const { editor, shift } = this;
    const stretches = this.joined(this.withNeighbours(end));
    const { file } = editor.cursor;
    await replacePages(
      editor,
      stretches.map((draft) => ({
        ...draft,
        firstPage: draft.firstPage + shift.pages,
        place: draft.place + shift.rows,
      })),
    );
    shift.pages += editor.cursor.file.directories.totals[BY.page] - file.directories.totals[BY.page];
    shift.rows += editor.cursor.file.rowCount - file.rowCount;
    [this.drafts, this.held, this.settled] = [[], 0, end];
    await editor.pause();
  }

  private fitTogether(left: number, right: number): boolean {
    const { pageSize } = this.base.file.description;
    return Math.min(left, right) < SPARSE * pageSize && left + right <= FULL * pageSize;
  }

  /** Adds an untouched neighbour for each sparse page that fits with one. */
  private withNeighbours(end: number): Draft[] {
    const taken = new Set(this.drafts.map(({ firstPage }) => firstPage));
    const neighbours = this.drafts.flatMap(({ firstPage, before, after, bytes }) => {
      if (after.length === 0 || after.length >= before.length) return [];
      const spot = [firstPage - 1, firstPage + 1]
        .filter((page) => page >= this.settled && page < end && !taken.has(page))
        .map((page) => pageSpot(this.base, page))
        .find(({ length }) => this.fitTogether(length, bytes));
      if (spot === undefined) return [];
      taken.add(spot.page);
      const rows = readPage(this.base, spot);
      return this.draft(spot, rows, rows);
    });
    return [...this.drafts, ...neighbours].sort((a, b) => a.firstPage - b.firstPage);
  }

  /** The tiles of a spatial order stay apart, unless they are sparse. Other neighbours are packed as one. */
  private joined(drafts: readonly Draft[]): Draft[] {
    const tiled = isTiled(this.base.file.order);
    const groups: { members: Draft[]; end: number; bytes: number }[] = [];
    for (const draft of drafts) {
      const last = groups.at(-1);
      const joins =
        last?.end === draft.firstPage && !this.parted(draft) && (!tiled || this.fitTogether(last.bytes, draft.bytes));
      const group = joins ? last : { members: [], end: 0, bytes: 0 };
      if (!joins) groups.push(group);
      group.members.push(draft);
      [group.end, group.bytes] = [draft.firstPage + draft.pages, group.bytes + draft.bytes];
    }
    return groups.map(({ members, end, bytes }) => ({
      ...members[0],
      pages: end - members[0].firstPage,
      before: members.flatMap(({ before }) => before),
      after: members.flatMap(({ after }) => after),
      bytes,
    }));
  }

  /** Lines that are no rows lie before the page, and must stay between the same rows. */
  private parted({ firstPage, pages }: Draft): boolean {
    const { file } = this.base;
    if (pages === 0) return true;
    const segment = file.segment(BY.page, firstPage);
    if (segment.firstPage < firstPage) return false;
    return file.segment(BY.segment, segment.number - 1).rows === 0 || file.contents(segment).head.lead.length > 0;
  }
}
