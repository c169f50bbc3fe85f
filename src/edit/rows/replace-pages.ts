// One step of a change: new pages take the place of old ones, and all that leads to pages follows.
import type { Extent } from '../../encodings/reading.js';
import { createTranscoder } from '../../ingest/encoding/transcoder.js';
import { encodeChange, namesOf, type PageName, type PageSplice } from '../../store/change.js';
import { BY, type FileReader, type Segment } from '../../store/file-reader.js';
import { appendDirectory } from '../../store/file-writer.js';
import type { Edits, Root } from '../../store/root.js';
import type { RunList } from '../../store/run-list.js';
import type { Directory } from '../../store/segment-blocks.js';
import { EMPTY_TREE, type TreeTop } from '../../store/tree.js';
import type { Editor } from '../editor.js';
import { updateIndexes } from './index-upkeep.js';
import { SegmentWriter, sliceDirectory } from './segment-writer.js';
import { type StoredRow, textLength } from './stored-rows.js';

/** Neighbouring pages, and the rows that are to be in their place. With no pages, it is the table's end. */
export interface Stretch {
  firstPage: number;
  pages: number;
  /** The rows stored before it. */
  place: number;
  before: readonly StoredRow[];
  after: readonly StoredRow[];
}

/** The rows that are not the same objects before and after. One that changed is in both, under one id. */
export interface Turnover {
  gone: StoredRow[];
  fresh: StoredRow[];
}

/** A compressed file's last segment has the latest of its dimension tables. */
function latestTables(file: FileReader): Extent[][] {
  const layout = file.rowCount > 0 ? file.contents(file.segment(BY.row, file.rowCount - 1)).layout : undefined;
  return layout?.columns.slice(0, layout.fieldColumns).map(({ text }) => [...(text?.dimension?.extents ?? [])]) ?? [];
}

export function editsOf(file: FileReader): Edits {
  const { rowCount, directories, root } = file;
  const [nextSegment, nextId, nextNumber] = [directories.totals[BY.segment], rowCount, rowCount];
  const lists = { ids: EMPTY_TREE, numbers: EMPTY_TREE };
  return root.edits ?? { nextSegment, nextId, nextNumber, ended: false, ...lists, tables: latestTables(file) };
}

function turnoverOf(stretches: readonly Stretch[]): Turnover {
  const missingFrom = (rows: readonly StoredRow[], others: readonly StoredRow[]): StoredRow[] => {
    const kept = new Set(rows.length > 0 ? others : []);
    return rows.filter((row) => !kept.has(row));
  };
  return {
    gone: stretches.flatMap(({ before, after }) => missingFrom(before, after)),
    fresh: stretches.flatMap(({ before, after }) => missingFrom(after, before)),
  };
}

function spliceIds(ids: RunList, stretches: readonly Stretch[]): RunList {
  const list = ids.successor();
  let done = 0;
  for (const { place, before, after } of stretches) {
    for (const run of ids.runs(done, place)) list.push(...run);
    for (const { id } of after) list.push(id);
    done = place + before.length;
  }
  for (const run of ids.runs(done)) list.push(...run);
  return list;
}

/** Cuts the old directories around the stretches' pages, and puts the new ones between. */
async function spliceDirectories(
  { cursor: { file }, appender }: Editor,
  writer: SegmentWriter,
  stretches: readonly Stretch[],
  written: readonly Directory[][],
): Promise<{ directories: TreeTop; splices: PageSplice[] }> {
  const parts = new Map<number, { segment: Segment; kept: Directory[]; done: number }>();
  const [splices, atEnd]: [PageSplice[], Directory[]] = [[], []];
  for (const [index, { firstPage, pages }] of stretches.entries()) {
    const [removed, added] = [[] as PageName[], [...written[index]]];
    let home = atEnd;
    for (let page = firstPage; page < firstPage + pages; ) {
      const segment = file.segment(BY.page, page);
      const part = parts.get(segment.number) ?? { segment, kept: [], done: 0 };
      parts.set(segment.number, part);
      const first = page - segment.firstPage;
      const end = Math.min(firstPage + pages - segment.firstPage, segment.pages.length);
      const { lead } = file.contents(segment).head;
      if (first === 0 && lead.length > 0) added.unshift(...(await writer.writeLead(lead)));
      if (first > part.done) part.kept.push(sliceDirectory(segment, part.done, first));
      removed.push(...namesOf(sliceDirectory(segment, first, end)));
      [part.done, home, page] = [end, part.kept, segment.firstPage + end];
    }
    home.push(...added);
    splices.push({ removed, added: added.flatMap(namesOf) });
  }
  const append = (directory: Directory) => appendDirectory(directory, appender.block);
  const replaced = [...parts].map(([number, { segment, kept, done }]) => {
    const rest = done < segment.pages.length ? [sliceDirectory(segment, done, segment.pages.length)] : [];
    return [number, [...kept, ...rest].map(append)] as const;
  });
  return { directories: file.directories.rewrite(new Map(replaced), atEnd.map(append), appender.block), splices };
}

async function sizesAfter(
  file: FileReader,
  { gone, fresh }: Turnover,
): Promise<Pick<Root, 'originalBytes' | 'transcoding'>> {
  const { originalBytes, transcoding, rowCount } = file;
  // An Arrow or Parquet file's size is known only by writing it.
  if (file.description.typed && rowCount > 0)
    return { transcoding, originalBytes: Math.round(originalBytes * (1 + (fresh.length - gone.length) / rowCount)) };
  const sizes = { transcoding, originalBytes: originalBytes + textLength(fresh) - textLength(gone) };
  if (transcoding === undefined) return sizes;
  const encode = await createTranscoder(transcoding.encoding, 'fromUtf8');
  const measure = (rows: StoredRow[]): number =>
    encode(Buffer.from(rows.map(({ line }) => line).join(''), 'latin1'), true).length;
  return {
    ...sizes,
    transcoding: { ...transcoding, originalBytes: transcoding.originalBytes + measure(fresh) - measure(gone) },
  };
}

/** The stretches ascend, and do not overlap. */
export async function replacePages(editor: Editor, stretches: readonly Stretch[]): Promise<void> {
  const { cursor, appender } = editor;
  const { file } = cursor;
  const edits = editsOf(file);
  const turnover = turnoverOf(stretches);
  const { gone, fresh } = turnover;
  const writer = new SegmentWriter(editor, edits);
  // The last page of a table that grows at its end is filled by the rows to come.
  const grows = stretches.length === 1 && stretches[0].place + stretches[0].before.length === file.rowCount;
  const written = await writer.write(
    stretches.map(({ after }) => after),
    !grows,
  );
  const { directories, splices } = await spliceDirectories(editor, writer, stretches, written);
  const past = (key: 'id' | 'number', start: number): number =>
    fresh.reduce((next, row) => Math.max(next, row[key] + 1), start);
  const numbersOf = (rows: StoredRow[]): number[] => rows.map(({ number }) => number);
  const changes: Partial<Root> = {
    ...(await sizesAfter(file, turnover)),
    directories,
    pieces: file.pieces.rewrite(new Map(), writer.pieces, appender.block),
    edits: {
      ...edits,
      ...writer.registry.state(),
      nextId: past('id', edits.nextId),
      nextNumber: past('number', edits.nextNumber),
      ids: spliceIds(file.ids, stretches).write(appender.block),
      numbers: file.order.numbered
        ? file.numbers.exchange(numbersOf(gone), numbersOf(fresh)).write(appender.block)
        : EMPTY_TREE,
    },
  };
  appender.block('change', encodeChange(splices));
  editor.publish(changes);
  await updateIndexes(editor, cursor, stretches, turnover);
}
