import { ByteReader } from '../../bytes/reader.js';
import { ByteWriter } from '../../bytes/writer.js';
import type { ByteCoder } from './offsets.js';

//   | for each run: value: `width` bytes | further repeats: varint |
export const runLength: ByteCoder = {
  encode(plain, width) {
    const writer = new ByteWriter();
    for (let start = 0; start < plain.length; ) {
      let end = start + width;
      while (end < plain.length && plain[end] === plain[end - width]) end++;
      const run = Math.floor((end - start) / width);
      for (let position = start; position < start + width; position++) writer.byte(plain[position]);
      writer.uint(run - 1);
      start += run * width;
    }
    return writer.finish();
  },

  decode(coded, length, width) {
    const plain = Buffer.alloc(length);
    const reader = new ByteReader(coded);
    for (let start = 0; start < length; ) {
      const value = reader.raw(width);
      const end = start + width * (1 + reader.uint((length - start) / width - 1));
      plain.fill(value, start, end);
      start = end;
    }
    return plain;
  },
};
