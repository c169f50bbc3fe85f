// Decodes every page of a trial file. A sound page is still lost if it needs strings that are.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { checkStored } from '../errors.js';
import { createTranscoder } from '../ingest/encoding/transcoder.js';
import { readSegmentLayout } from '../page/segment-layout.js';
import { namesOf, type PageName } from '../store/change.js';
import { unlessDamaged } from '../store/failure.js';
import { BY, type Segment } from '../store/file-reader.js';
import { isWhole, type PageEntry, readSegmentHead } from '../store/segment-blocks.js';
import { Cursor } from '../table/cursor.js';
import { restoreValues } from '../table/plain-rows.js';
import { createRenderer, restoreSegment } from '../table/render.js';
import { numbersOf } from '../table/row-finder.js';
import { NumberSet } from './number-set.js';

export interface Checked {
  pages: PageName[];
  numbers: NumberSet;
  /** Of the text that is saved, and of the same in the original's encoding. */
  textBytes: number;
  encodedBytes: number;
  /** How many strings the segments' dimension tables reach. */
  strings: number;
}

type Sizes = Pick<Checked, 'textBytes' | 'encodedBytes'>;

/** Layouts name their strings, so a lost piece at the file's end still gets its place. */
function stringsUsed({ file }: Cursor, segment: Segment): number {
  let reach = 0;
  file.readSqueezed(segment.segment, 'segment', (bytes) => {
    const { storage } = readSegmentHead(bytes);
    if (storage === 'lines') return;
    const tableOf: Parameters<typeof readSegmentLayout>[2] = (extents) => {
      for (const { first, count } of extents) reach = Math.max(reach, first + count);
      return file.dimensions.table(extents);
    };
    segment.arena.scoped((scratch) => readSegmentLayout(bytes, scratch, tableOf, storage === 'numbered'));
  });
  return reach;
}

export async function checkPages(cursor: Cursor, encoding: string | undefined, signal?: AbortSignal): Promise<Checked> {
  const { file } = cursor;
  const encode = encoding === undefined ? undefined : await createTranscoder(encoding, 'fromUtf8');
  const renderer = createRenderer(cursor, { format: 'original', columns: undefined, header: true });
  const count = (sizes: Sizes, text: Uint8Array): void => {
    sizes.textBytes += text.length;
    sizes.encodedBytes += encode?.(text, true).length ?? 0;
  };
  const checked: Checked = { pages: [], numbers: new NumberSet(), textBytes: 0, encodedBytes: 0, strings: 0 };
  count(checked, file.description.preamble);

  function readPage(segment: Segment, { firstRow, rows }: PageEntry): Sizes & { numbers: Float64Array } {
    const page = { textBytes: 0, encodedBytes: 0, numbers: new Float64Array(file.order.numbered ? rows : 0) };
    for (let slot = 0; slot < rows; slot += cursor.rows) {
      cursor.read(segment.firstRow + firstRow + slot, Cursor.batchRows(cursor.columns.length), (source, seen) => {
        count(page, renderer.render(source, seen));
        const view = { source, rows: seen, first: 0, numbers: () => cursor.rowNumbers() };
        if (file.order.numbered) page.numbers.set(numbersOf(cursor, view), slot);
      });
    }
    checkStored(page.numbers.every(Number.isSafeInteger), 'a row has an impossible number');
    return page;
  }

  for (let number = 0; number < file.directories.totals[BY.segment]; number++) {
    await nextTurn();
    signal?.throwIfAborted();
    const segment = file.segment(BY.segment, number);
    const lead = unlessDamaged(() => file.contents(segment).head.lead);
    if (lead === undefined) continue;
    const read = segment.pages.map((page) => unlessDamaged(() => readPage(segment, page)));
    const restore = () => (cursor.schema ? restoreValues(cursor, number) : restoreSegment(cursor, renderer, number));
    // If all of it decodes, but not to its checksum, nothing tells which page is wrong.
    if (isWhole(segment) && !read.includes(undefined) && !unlessDamaged(restore)) continue;
    checked.strings = Math.max(checked.strings, stringsUsed(cursor, segment));
    for (const [index, name] of namesOf(segment).entries()) {
      const page = read[index];
      if (name.rows > 0 && !(page && checked.numbers.addAll(page.numbers))) continue;
      if (index === 0) count(checked, lead);
      checked.textBytes += page?.textBytes ?? 0;
      checked.encodedBytes += page?.encodedBytes ?? 0;
      checked.pages.push(name);
    }
  }
  return checked;
}
