import { expect, test } from 'vitest';
import { unpackBuffer } from '../../dist/ingest/arrow/unpack.js';
import { Arena } from '../../dist/kernels/arena.js';
import { Heap } from '../../dist/kernels/heap.js';

const arena = new Arena(new Heap());

function unpacked(frames, length) {
  const head = Buffer.alloc(8);
  head.writeUInt32LE(length);
  return Buffer.from(unpackBuffer(arena, 0, Buffer.concat([head, ...frames]))).toString();
}

// Written by the lz4 command.
test.each([
  ['short', '04224d186440a70500008073686f727400000000c774b750'],
  [
    'thirty-nine bytes make two stripes, too',
    '04224d186440a7270000807468697274792d6e696e65206279746573206d616b652074776f20737472697065732c20746f6f0000000014118a03',
  ],
  ['a block checksum', '04224d187040ad100000806120626c6f636b20636865636b73756d04bd5d0600000000'],
])('the frame of %j is held to its checksum', (text, hex) => {
  const frame = Buffer.from(hex, 'hex');
  expect(unpacked([frame, frame], 2 * text.length)).toBe(text + text);
  frame[frame.indexOf(text)] ^= 1;
  expect(() => unpacked([frame], text.length)).toThrow(/fails its checksum/);
});
