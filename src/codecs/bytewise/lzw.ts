import { checkStored } from '../../errors.js';
import { BitReader, BitWriter } from './bits.js';
import type { ByteCoder } from './offsets.js';

const MAX_CODES = 1 << 16;

/** The bits needed for the code that follows `written` others, each of which added a phrase. */
function codeWidth(written: number): number {
  return 32 - Math.clz32(Math.min(256 + written, MAX_CODES) - 1);
}

/** Codes grow from 8 to 16 bits, and the dictionary stops growing when it is full. */
export const lzw: ByteCoder = {
  encode(plain) {
    const longerPhrases = new Map<number, number>();
    const bits = new BitWriter();
    let written = 0;
    let phrase = plain[0];
    for (const byte of plain.subarray(1)) {
      const longer = longerPhrases.get(phrase * 256 + byte);
      if (longer === undefined) {
        if (256 + written < MAX_CODES) longerPhrases.set(phrase * 256 + byte, 256 + written);
        bits.write(phrase, codeWidth(written++));
      }
      phrase = longer ?? byte;
    }
    bits.write(phrase, codeWidth(written));
    return bits.finish();
  },

  decode(coded, length) {
    const plain = new Uint8Array(length);
    const bits = new BitReader(coded);
    // Phrase 256 + n is the output of the nth code and one byte more, so the output serves as the dictionary.
    const starts: number[] = [];
    for (let end = 0; end < length; ) {
      const code = bits.read(codeWidth(starts.length));
      checkStored(code < 256 + starts.length, 'an LZW code is not in the dictionary');
      starts.push(end);
      if (code < 256) {
        plain[end++] = code;
        continue;
      }
      for (let from = starts[code - 256]; from <= starts[code - 255]; from++) plain[end++] = plain[from];
      checkStored(end <= length, 'an LZW phrase runs past its column');
    }
    return plain;
  },
};
