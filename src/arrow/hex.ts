// Pages hold binary values as hexadecimal text, so that every output, filter and order can take them as they are.
import { checkStored } from '../errors.js';
import { VARIABLE } from './field.js';
import { bufferOf, emptyPlain, type Plain, startOf } from './plain.js';

export function toHex(plain: Plain): Plain {
  const { valid, width } = plain;
  const digits = Buffer.from(bufferOf(plain.bytes).toString('hex'), 'latin1');
  const offsets = new Int32Array(valid.length + 1).map((_, row) => 2 * startOf(plain, row));
  if (width === VARIABLE || !valid.includes(0)) return { width: VARIABLE, valid, bytes: digits, offsets };
  for (let row = 0; row < valid.length; row++) {
    offsets[row + 1] = offsets[row] + 2 * width * valid[row];
    digits.copyWithin(offsets[row], 2 * width * row, 2 * width * (row + valid[row]));
  }
  return { width: VARIABLE, valid, bytes: digits.subarray(0, offsets[valid.length]), offsets };
}

export function fromHex({ valid, bytes: digits, offsets }: Plain, width: number): Plain {
  const bytes = Buffer.from(bufferOf(digits).toString('latin1'), 'hex');
  checkStored(2 * bytes.length === digits.length, 'a binary value is not hexadecimal');
  if (width === VARIABLE) return { width, valid, bytes, offsets: offsets.map((offset) => offset / 2) };
  const plain = { ...emptyPlain(width, valid.length), valid };
  for (let row = 0; row < valid.length; row++)
    if (valid[row]) bytes.copy(plain.bytes, width * row, offsets[row] / 2, offsets[row + 1] / 2);
  return plain;
}
