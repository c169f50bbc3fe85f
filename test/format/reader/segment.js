// docs/format.md, "Segments".
import { crc32 } from 'node:zlib';
import { readLayout } from './columns.js';
import { Bytes, i64, times, total } from './notation.js';

export function readPiece(bytes, first) {
  const [number, count, size, frontCoded] = [bytes.uint(), bytes.uint(), bytes.uint(), bytes.flag()];
  const text = bytes.unsqueeze();
  let string = '';
  const strings = times(count, () => {
    string = frontCoded ? string.slice(0, text.u8()) : '';
    for (let byte = text.u8(); byte !== 0x0a; byte = text.u8())
      string += String.fromCharCode(byte === 0x01 ? text.u8() : byte);
    return string;
  });
  text.end();
  if (number !== first || total(strings.map(({ length }) => length)) !== size) throw new Error('a piece is amiss');
  return { strings, frontCoded };
}

function readDirectory(bytes) {
  const [segment, summary] = [bytes.place(), bytes.place()];
  const [number, pagesBefore, rowsBefore, pagesAfter] = times(4, () => bytes.uint());
  let end = segment.offset + segment.length;
  const pages = bytes.list(() => {
    const page = { offset: end + Number(bytes.int()), length: bytes.uint(), rows: bytes.uint() };
    end = page.offset + page.length;
    return page;
  });
  bytes.end();
  return { segment, summary, number, pagesBefore, rowsBefore, pagesAfter, pages };
}

/** For each column, the bounds of each page. */
function readBounds(summary, columnCount, pageCount) {
  const [counts, numbers, texts] = times(3, () => new Bytes(summary.blob()));
  const bounds = times(columnCount, () => {
    const [unit, scale] = [counts.u8(), counts.uint()];
    let least = 0n;
    return times(pageCount, () => counts.uint()).map((nulls) => {
      const page = { unit, scale, nulls, parts: counts.u8() };
      if (page.parts & 1) {
        least = i64(least + numbers.int());
        page.numbers = [least, i64(least + numbers.int())];
      }
      if (page.parts & 2) {
        const shared = texts.string();
        page.texts = times(2, () => shared + texts.string());
      }
      return page;
    });
  });
  for (const blob of [counts, numbers, texts]) blob.end();
  return bounds;
}

const LINES = {
  sectionCount: 1,
  spellRows: ([section]) => [{ text: new Bytes(section).unsqueeze().rest().toString('latin1') }],
};

export function readSegment(place, file) {
  const { block, used } = file;
  const directory = readDirectory(block(place, 'directory'));
  const head = block(directory.segment, 'segment').unsqueeze();
  const [number, storage, length, crc, lead] = [head.uint(), head.u8(), head.uint(), head.uint(), head.string()];
  head.list(() => [head.uint(), head.uint()]);
  const [asLines, numbered] = [storage === 1, storage === 2];
  if (asLines) used.add('lines');
  const { sectionCount, spellRows } = asLines ? LINES : readLayout(head, file, numbered);
  head.end();

  if (number !== directory.number) throw new Error('a directory is misplaced');
  const { pagesBefore, pagesAfter, pages } = directory;
  let firstRow = directory.rowsBefore;
  const rows = pages.flatMap((entry) => {
    const page = block(entry, 'page');
    if ([number, firstRow, entry.rows].some((value) => page.uint() !== value)) throw new Error('a page is misplaced');
    const sections = times(sectionCount, () => page.uint()).map((bytes) => page.take(bytes));
    page.end();
    firstRow += entry.rows;
    return spellRows(sections, entry.rows);
  });
  const text = Buffer.from((pagesBefore > 0 ? '' : lead) + rows.map((row) => row.text).join(''), 'latin1');
  if (!file.typed && pagesBefore + pagesAfter === 0 && (text.length !== length || crc32(text) !== crc))
    throw new Error(`segment ${number} fails its check`);

  const summary = block(directory.summary, 'summary').unsqueeze();
  const columnBytes = summary.list(() => summary.uint());
  const pageCount = pagesBefore + pages.length + pagesAfter;
  const all = asLines ? [] : readBounds(summary, columnBytes.length - Number(numbered), pageCount);
  const bounds = all.map((column) => column.slice(pagesBefore, pageCount - pagesAfter));
  summary.end();
  return { place: directory.segment, text, crc, lead, rows, bounds };
}
