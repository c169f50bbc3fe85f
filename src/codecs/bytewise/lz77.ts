import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { checkStored, FrcError } from '../../errors.js';
import type { ByteCoder } from './offsets.js';

function inflate(coded: Uint8Array, maxOutputLength: number): Uint8Array {
  try {
    return inflateRawSync(coded, { maxOutputLength });
  } catch (cause) {
    throw new FrcError('corrupt', 'a deflated column does not inflate', { cause });
  }
}

/** A raw deflate stream. */
export const lz77: ByteCoder = {
  encode: (plain) => deflateRawSync(plain),

  decode(coded, length) {
    const plain = inflate(coded, length);
    checkStored(plain.length === length, 'a deflated column ends early');
    return plain;
  },
};
