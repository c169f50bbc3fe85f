// Appends new segments to a file, which go on with its dimension tables.

import type { Extent } from '../../encodings/reading.js';
import { FrcError } from '../../errors.js';
import { Arena } from '../../kernels/arena.js';
import { CUT } from '../../page/packer.js';
import { DimensionRegistry } from '../../pipeline/dimension-registry.js';
import { type ChunkJob, encodeChunk } from '../../pipeline/encode-chunk.js';
import { quotedName } from '../../pipeline/wording.js';
import { layOutSegment } from '../../store/file-writer.js';
import type { Edits } from '../../store/root.js';
import type { Directory } from '../../store/segment-blocks.js';
import type { TreeEntry } from '../../store/tree.js';
import type { Cursor } from '../../table/cursor.js';
import type { Editor } from '../editor.js';
import { hasType } from '../spelling/cell-reader.js';
import { withFixedTypes } from '../spelling/hints.js';
import { lengthsOf, stringsAt } from '../spelling/split-lines.js';
import type { StoredRow } from './stored-rows.js';

function stringsOf({ file, speller }: Cursor, extents: readonly Extent[], size: number): string[] {
  return new Arena(speller.heap).scoped((scratch) => {
    const codes = scratch.copyIn(new BigInt64Array(size).map((_, code) => BigInt(code)));
    const spans = scratch.allocate(8 * size);
    file.dimensions.table(extents).lookUp(codes, 0, size, spans);
    return stringsAt(scratch.heap, spans, size).map((text) => text ?? '');
  });
}

/** The pages of `segment` from `first` up to `end`, as a directory of their own. */
export function sliceDirectory({ segment, summary, origin, pages }: Directory, first: number, end: number): Directory {
  const skipped = pages[first]?.firstRow ?? 0;
  return {
    segment,
    summary,
    origin: { ...origin, firstPage: origin.firstPage + first, firstRow: origin.firstRow + skipped },
    pages: pages.slice(first, end).map((page) => ({ ...page, firstRow: page.firstRow - skipped })),
  };
}

export class SegmentWriter {
  readonly pieces: TreeEntry[] = [];
  readonly registry: DimensionRegistry;
  private readonly editor: Editor;

  constructor(editor: Editor, { nextSegment, tables }: Edits) {
    const { cursor } = editor;
    this.editor = editor;
    this.registry = new DimensionRegistry({
      segments: nextSegment,
      entries: cursor.file.pieces.totals[0],
      tables,
      stringsOf: (extents, size) => stringsOf(cursor, extents, size),
    });
  }

  /**
   * Gives each list of rows pages of its own. All share their segments, and so the cost of choosing encodings. With
   * `balanced`, a list's last two pages are evened out.
   */
  async write(lists: readonly (readonly StoredRow[])[], balanced: boolean): Promise<Directory[][]> {
    const rows = lists.flat();
    const { order } = this.editor.cursor.file;
    const cuts = new Uint8Array(rows.length).fill(CUT.may);
    for (let list = 0, first = 0; first < rows.length; first += lists[list++].length) cuts[first] = CUT.must;
    const lines = rows.map(({ line }) => line);
    const segments = await this.encode(lines.join(''), {
      balanced,
      sorted: {
        leadBytes: 0,
        lengths: lengthsOf(lines),
        cuts,
        numbers: order.numbered ? new BigInt64Array(rows.length).map((_, row) => BigInt(rows[row].number)) : undefined,
        hierarchical: order.key.flatMap((levels) => levels.slice(1)),
      },
    });
    let [segment, page] = [0, 0];
    return lists.map(({ length }) => {
      const directories: Directory[] = [];
      for (let missing = length; missing > 0; ) {
        const [first, { pages }] = [page, segments[segment]];
        while (missing > 0 && page < pages.length) missing -= pages[page++].rows;
        directories.push(sliceDirectory(segments[segment], first, page));
        if (page === pages.length) [segment, page] = [segment + 1, 0];
      }
      return directories;
    });
  }

  /** A segment of lines that are no rows. */
  writeLead(lead: Uint8Array): Promise<Directory[]> {
    return this.encode(Buffer.from(lead).toString('latin1'), {});
  }

  private async encode(text: string, rest: Pick<ChunkJob, 'sorted' | 'balanced'>): Promise<Directory[]> {
    const { appender, arena, cursor } = this.editor;
    const { dialect, level, pageSize, typed } = withFixedTypes(cursor.file.description, cursor.file.evidence);
    const job = { bytes: Buffer.from(text, 'latin1'), dialect, level, pageSize, typed, alone: false, ...rest };
    const { segments } = await encodeChunk(arena.heap, job, async ({ wishes }) => this.registry.grant(wishes));
    return segments.map((segment) => {
      const strayed = typed
        ? undefined
        : cursor.columns.find(
            (column) => segment.evidence[column.index] && !hasType(segment.evidence[column.index], column),
          );
      if (strayed) {
        const cause = `these rows spell it in too many ways to be stored as ${strayed.type}`;
        throw new FrcError('unsupported', `column ${quotedName(strayed.name)}: ${cause}; compress the table anew`);
      }
      const { pieces, directory } = layOutSegment(segment, appender.append(segment.blocks).offset);
      this.pieces.push(...pieces);
      return directory;
    });
  }
}
