import { DAY_SECONDS } from '../../columns/day.js';
import { FrcError } from '../../errors.js';
import { printable } from '../../printable.js';
import { doubleOfBits } from '../../query/keys.js';
import { tenTo, textOf } from '../../query/scalars.js';
import { type Part, valueOfPart } from '../key-part.js';
import type { KeyColumn } from '../kind.js';

const MAX_SHOWN = 80;

function spellDecimal(value: bigint, scale: number): string {
  const digits = (value < 0n ? -value : value).toString().padStart(scale + 1, '0');
  return (value < 0n ? '-' : '') + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}

function spellInstant(value: bigint, { type, scale }: KeyColumn): string {
  const unit = type === 'date' ? 1n : tenTo(scale);
  const fraction = ((value % unit) + unit) % unit;
  const seconds = type === 'date' ? value * DAY_SECONDS : (value - fraction) / unit;
  const [day, clock] = new Date(1000 * Number(seconds)).toJSON()?.slice(0, -5).split('T') ?? [];
  if (day === undefined) return `${seconds} seconds from 1970`;
  const time = clock + (fraction > 0n ? spellDecimal(fraction, scale).slice(1) : '');
  return type === 'date' ? day : type === 'time' ? time : `${day} ${time}`;
}

function spell(part: Part, column: KeyColumn): string {
  const value = valueOfPart(part) ?? '';
  if (typeof value === 'string') return `'${textOf(value.slice(0, MAX_SHOWN))}${value.length > MAX_SHOWN ? '…' : ''}'`;
  if (column.type === 'boolean') return String(value === 1n);
  if (column.type === 'double') return String(value < 0n ? -doubleOfBits(-value) : doubleOfBits(value));
  return column.type === 'exact' ? spellDecimal(value, column.scale) : spellInstant(value, column);
}

export function duplicateKey(column: KeyColumn, part: Part): FrcError {
  const found = printable(`column ${column.name} of the dimension has ${spell(part, column)}`);
  return new FrcError('usage', `${found} more than once; a join index must refer to a column of unique keys`);
}
