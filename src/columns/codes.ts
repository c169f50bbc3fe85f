// Phone numbers and IP addresses can be spelt as integers are: +4722944744, 192.168.100.200.
import type { Heap } from '../kernels/heap.js';
import { SEEN } from './evidence.js';
import { holdsNumber } from './form.js';
import type { CellClass, Matcher } from './matcher.js';

/** With its country code, a phone number has from 8 to 15 digits. One without may have 7. */
const PHONE = { least: 1e7, leastLocal: 1e6, end: 1e15 };

function isAddress(value: number): boolean {
  const parts = [1, 1e3, 1e6].map((unit) => Math.floor(value / unit) % 1000);
  return value >= 1e9 && value < 256e9 && parts.every((part) => part >= 100 && part < 256);
}

function testFor({ form }: CellClass, phones: boolean): (value: number) => boolean {
  if (form.kind !== 'number' || !/^["' ]*$/.test(form.prefix + form.suffix)) return () => false;
  if (!phones) return (value) => form.group === '.' && isAddress(value);
  const least = form.sign === 'plus' ? PHONE.least : PHONE.leastLocal;
  return (value) => form.group === '' && value >= least && value < PHONE.end;
}

/** Where some integers have a plus or dots: whether all the numbers could be such codes, or one shows that they are not. */
export function codesSeen({ u16, i32, u32 }: Heap, matcher: Matcher, classes: readonly CellClass[]): number {
  const integers = classes.flatMap(({ form, places }) => (form.kind === 'number' && places === 0 ? [form] : []));
  const phones = integers.some(({ sign }) => sign === 'plus');
  if (!phones && !integers.some(({ group }) => group === '.')) return 0;
  const tests = new Map(
    classes.filter(({ form }) => holdsNumber(form)).map((cells) => [cells.id, testFor(cells, phones)]),
  );
  for (let row = 0; row < matcher.rows; row++) {
    const at = matcher.values / 4 + 2 * row;
    if (tests.get(u16[matcher.classes / 2 + row])?.(u32[at] + i32[at + 1] * 2 ** 32) === false) return SEEN.noCode;
  }
  return SEEN.code;
}
