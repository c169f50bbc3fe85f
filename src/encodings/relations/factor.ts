// A factor is `digits * 10^exponent`, read as the nearest double:  | digits: int | exponent: int |
import type { ByteReader } from '../../bytes/reader.js';
import type { ByteWriter } from '../../bytes/writer.js';

export function roundFactor(factor: number, digits: number): number {
  return Number(factor.toPrecision(digits));
}

/** `factor` must have at most 15 significant digits. */
export function writeFactor(header: ByteWriter, factor: number): void {
  const [mantissa, exponent] = factor.toExponential().split('e');
  const places = mantissa.split('.')[1]?.length ?? 0;
  header.int(Number(mantissa.replace('.', ''))).int(Number(exponent) - places);
}

export function readFactor(header: ByteReader): number {
  return Number(`${header.int()}e${header.int()}`);
}
