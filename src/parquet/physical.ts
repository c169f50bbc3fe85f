// A leaf's values, between Parquet's physical type and the Arrow type. None of them is null.

import { isSigned, scaleOf, VARIABLE, valueWidth } from '../arrow/field.js';
import { bufferOf, emptyPlain, type Plain, startOf } from '../arrow/plain.js';
import { DAY_NANOSECONDS } from '../columns/day.js';
import { FrcError } from '../errors.js';
import { physicalWidth } from './leaf-types.js';
import type { Leaf } from './shape.js';

const JULIAN_1970 = 2_440_588n;
const MILLISECOND = 1_000_000n;

function checkFit(fits: boolean): void {
  if (!fits) throw new FrcError('unsupported', "a value lies outside its type's range or precision");
}

/** Gives integers another width. `reversed` names the side that has the high byte first. */
function resize(plain: Plain, width: number, signed: boolean, reversed?: 'source' | 'target'): Plain {
  const { valid, bytes } = plain;
  const resized = { ...emptyPlain(width, valid.length), valid };
  const [sourceStep, targetStep] = [reversed === 'source' ? -1 : 1, reversed === 'target' ? -1 : 1];
  let fits = true;
  for (let row = 0; row < valid.length; row++) {
    const length = startOf(plain, row + 1) - startOf(plain, row);
    const from = startOf(plain, row) + (sourceStep < 0 ? length - 1 : 0);
    const to = row * width + (targetStep < 0 ? width - 1 : 0);
    const shared = Math.min(length, width);
    const fill = signed && shared > 0 && bytes[from + sourceStep * (shared - 1)] > 127 ? 255 : 0;
    for (let at = 0; at < width; at++)
      resized.bytes[to + targetStep * at] = at < shared ? bytes[from + sourceStep * at] : fill;
    for (let at = shared; at < length; at++) fits &&= bytes[from + sourceStep * at] === fill;
  }
  checkFit(fits);
  return resized;
}

function convertEach(plain: Plain, width: number, convert: (source: Buffer, target: Buffer) => void): Plain {
  const converted = { ...emptyPlain(width, plain.valid.length), valid: plain.valid };
  const [source, target, own] = [bufferOf(plain.bytes), bufferOf(converted.bytes), plain.width];
  for (let row = 0; row < plain.valid.length; row++)
    convert(source.subarray(row * own, (row + 1) * own), target.subarray(row * width, (row + 1) * width));
  return converted;
}

function tickOf({ field }: Leaf): bigint {
  return 10n ** BigInt(9 - scaleOf(field));
}

function isBigEndian({ field, element }: Leaf): boolean {
  return field.kind === 'decimal' && element.type !== 'INT32' && element.type !== 'INT64';
}

export function fromPhysical(leaf: Leaf, plain: Plain): Plain {
  const { field, element } = leaf;
  const width = valueWidth(field);
  if (field.kind === 'null') return emptyPlain(width, plain.valid.length);
  if (element.type === 'INT96') {
    const tick = tickOf(leaf);
    return convertEach(plain, width, (source, target) => {
      const nanoseconds = (BigInt(source.readInt32LE(8)) - JULIAN_1970) * DAY_NANOSECONDS + source.readBigInt64LE();
      checkFit(BigInt.asIntN(64, nanoseconds / tick) * tick === nanoseconds);
      target.writeBigInt64LE(nanoseconds / tick);
    });
  }
  if (field.kind === 'interval') {
    return convertEach(plain, width, (source, target) => {
      source.copy(target, 0, 0, 8);
      target.writeBigInt64LE(BigInt(source.readUInt32LE(8)) * MILLISECOND, 8);
    });
  }
  if (isBigEndian(leaf)) return resize(plain, width, true, 'source');
  return width === plain.width ? plain : resize(plain, width, isSigned(field));
}

export function toPhysical(leaf: Leaf, plain: Plain): Plain {
  const { field, element } = leaf;
  const width = physicalWidth(element);
  if (element.type === 'INT96') {
    const tick = tickOf(leaf);
    return convertEach(plain, width, (source, target) => {
      const nanoseconds = source.readBigInt64LE() * tick;
      const ofDay = ((nanoseconds % DAY_NANOSECONDS) + DAY_NANOSECONDS) % DAY_NANOSECONDS;
      target.writeInt32LE(Number((nanoseconds - ofDay) / DAY_NANOSECONDS + JULIAN_1970), target.writeBigInt64LE(ofDay));
    });
  }
  if (field.kind === 'interval') {
    return convertEach(plain, width, (source, target) => {
      target.writeUInt32LE(Number(source.readBigInt64LE(8) / MILLISECOND), source.copy(target, 0, 0, 8));
    });
  }
  if (isBigEndian(leaf)) return resize(plain, width === VARIABLE ? plain.width : width, true, 'target');
  return width === plain.width ? plain : resize(plain, width, isSigned(field));
}
