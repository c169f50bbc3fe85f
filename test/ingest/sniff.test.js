import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sniffLayout } from '../../dist/ingest/csv/sniff.js';

function sniff(text, complete = true) {
  const bytes = Buffer.from(text);
  const { dialect, headerStart, dataStart } = sniffLayout(bytes, complete);
  const slice = (start, end) => bytes.toString('utf8', start, end);
  return { ...dialect, skipped: slice(0, headerStart), header: slice(headerStart, dataStart) };
}

describe('the dialect', () => {
  test.each([
    ['commas', 'a,b\n1,2\n', { delimiter: ',', quote: '"', escape: '"', spaced: false, newline: '\n' }],
    ['tabs with commas in the text', 'a\tb\nx,y\t2\nz,w\t3\n', { delimiter: '\t' }],
    ['pipes and CRLF', 'a|b\r\n1|2\r\n', { delimiter: '|', newline: '\r\n' }],
    ['CR alone', 'a,b\r1,2\r', { newline: '\r', header: 'a,b\r' }],
    ['semicolons with decimal commas', 'a;b\n1,5;2,5\n3,5;4,5\n', { delimiter: ';' }],
    ['the same with no header', '1,5;2,5\n3,5;4,5\n', { delimiter: ';', header: '' }],
    ['commas with lists in a column', 'id,tags\n1,a|b|c\n2,d|e|f\n3,g|h|i\n', { delimiter: ',' }],
    ['a comma and a space', 'a, b\n1, "x, y"\n2, z\n', { delimiter: ',', spaced: true }],
    ['spaces only inside quotes', 'a,b\n1,"x, y, z, w, v, u, t, s"\n', { spaced: false }],
    ['a grid of numbers', 'x y\n1 2\n3 4\n', { delimiter: ' ', header: 'x y\n' }],
    ['names of two words', 'Ann Lee\nBob Ray\nCy Young\n', { delimiter: '' }],
    ['one column of decimal commas', 'price\n1,5\n2,5\n3,5\n4,5\n', { delimiter: '', header: 'price\n' }],
    ['prose', 'Well, it rained.\nWe left\nSo, then, we ran, and hid.\nThe end\n', { delimiter: '' }],
    ['ragged rows', 'a,b,c\n1\n1,2\n1,2,3,4\n1,2,3,4,5\n', { delimiter: ',', header: 'a,b,c\n' }],
    ['fields of many lines', `a,b\n1,"${'line\n'.repeat(200)}"\n2,x\n`, { delimiter: ',', header: 'a,b\n' }],
    ['single quotes', "a,b\n1,'x,y'\n2,'z'\n", { quote: "'", escape: "'" }],
    ['apostrophes', "a,b\n1,'Tis\n2,the boys'\n3,it's\n", { quote: '"' }],
    ['backslash escapes', 'a,b\n1,"say \\"hi\\" now"\n', { escape: '\\' }],
    ['a path that ends in a backslash', 'a,b\n1,"C:\\dir\\"\n2,"D:\\"\n', { escape: '"' }],
    ["Excel's sep line", 'sep=;\r\na,b;c\r\n1,2;3\r\n', { delimiter: ';', skipped: 'sep=;\r\n' }],
  ])('is found for %s', (_, text, expected) => expect(sniff(text)).toMatchObject(expected));
});

describe('the header', () => {
  test.each([
    ['names over text', '', 'first,last\n', 'Ann,Lee\nBob,Ray\n'],
    ['names alone', '', 'a,b', ''],
    ['empty and repeated names', '', ',a,a\n', '1,2,3\n'],
    ['a name of two lines', '', '"a\nb",c\n', '1,2\n'],
    ['dates over numbers', '', 'place,1/22/20,1/23/20\n', 'x,0,1\ny,2,3\n'],
    ['years over numbers', '', 'place,2019,2020,2021\n', 'x,5,1,7\ny,2,3,9\n'],
    ['one name too few', '', 'a,b,c\n', 'r1,1,2,3\nr2,4,5,6\nr3,7,8,9\n'],
    ['a byte-order mark', '\ufeff', 'a,b\n', '1,2\n'],
    ['blank lines', '\n\r\n', 'a,b\n', '1,2\n'],
    ['a title', 'Sales for 2024\n\n', 'a,b\n', '1,2\n3,4\n'],
    ['a padded title', 'Sales,,\n,,\n', 'a,b,c\n', '1,2,3\n4,5,6\n'],
    ['notes in pairs', 'Station,Oslo\nUnit,mm\n', 'a,b,c,d\n', '1,2,3,4\n5,6,7,8\n1,2,3,4\n'],
    ['many comments', '# one, two\n'.repeat(500), 'a,b\n', '1,2\n'],
    ['a marked header', '## about\n', '#id\tname\n', '1\tx\n2\ty\n'],
    ['numbers from the start', '', '', '1,x\n2,y\n'],
    ['years in every row', '', '', 'x,2019,2020\ny,2001,2005\nz,1999,2000\n'],
    ['a null in the first row', '', '', 'NA,x\n2,y\n3,z\n'],
    ['ids from the start', '', '', 'INV-0001,x\nINV-0002,y\n'],
    ['rows that start with #', '', '', '#ff0000,1\n#00ff00,2\nnone,3\n'],
    ['a short first row', '', '', '10\n1,2,3\n4,5,6\n7,8,9\n'],
    ['a sparse header over text', '', 'name,,\n', 'a,b,c\nd,e,f\n'],
  ])('is placed with %s', (_, skipped, header, rows) => {
    expect(sniff(skipped + header + rows)).toMatchObject({ skipped, header });
  });

  test('is found in a table of 5,000 columns', () => {
    const line = (cell) => `${Array.from({ length: 5000 }, (_, at) => cell(at)).join(';')}\n`;
    const header = line((at) => `name${at}`);
    expect(sniff(header + line(String).repeat(20))).toMatchObject({ delimiter: ';', header });
  });

  test('is not taken from a line that the sample cuts short', () => {
    expect(sniff('a,b,c', false).header).toBe('');
  });
});

test('any bytes give a layout whose offsets are in order and at line ends', () => {
  const pieces = fc.constantFrom(...',;|\t "\'\\#\n\r\0a1é', '\r\n', 'sep=;\n', '\ufeff', 'name', '2020');
  const texts = fc.array(pieces, { maxLength: 60, size: 'max' }).map((parts) => Buffer.from(parts.join('')));
  const property = fc.property(fc.oneof(texts, texts, fc.uint8Array()), fc.boolean(), (bytes, complete) => {
    const { headerStart, dataStart } = sniffLayout(bytes, complete);
    expect(headerStart).toBeLessThanOrEqual(dataStart);
    expect(dataStart).toBeLessThanOrEqual(bytes.length);
    if (dataStart > headerStart && dataStart < bytes.length) {
      expect([10, 13]).toContain(bytes[dataStart - 1]);
      expect([bytes[dataStart - 1], bytes[dataStart]]).not.toEqual([13, 10]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
