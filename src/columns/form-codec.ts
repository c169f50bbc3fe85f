// A form in a segment header: a u8 kind, and then
//
//   absent
//   literal   | text |
//   text      | quoting: u8 | spaces before, plus 256 times those after: uint |
//   boolean   | false | true |
//   number    | prefix | suffix | min places | sign | point | min digits | scale | group |
//   float     | prefix | suffix | min places | sign | point | low: int | high: int | letter | plus: u8 | exponent digits |
//   temporal  | prefix | suffix | min places | pattern | days: u8 | scale | zone: int |
import type { ByteReader } from '../bytes/reader.js';
import type { ByteWriter } from '../bytes/writer.js';
import { checkStored } from '../errors.js';
import {
  FORM_KINDS,
  type Form,
  MAX_AFFIX,
  MAX_GROUP_BYTES,
  MAX_PATTERN,
  MAX_PLACES,
  QUOTINGS,
  SIGNS,
  STORED_QUOTINGS,
} from './form.js';

export function writeForm(out: ByteWriter, form: Form): void {
  out.byte(FORM_KINDS.indexOf(form.kind));
  if (form.kind === 'absent') return;
  if (form.kind === 'literal') out.latin1(form.text);
  else if (form.kind === 'text')
    out.byte(QUOTINGS.indexOf(form.quoting)).uint(form.prefix.length + 256 * (form.padding?.length ?? 0));
  else if (form.kind === 'boolean') out.latin1(form.no).latin1(form.yes);
  else {
    out.latin1(form.prefix).latin1(form.suffix).uint(form.minPlaces);
    if (form.kind === 'temporal') out.latin1(form.pattern).byte(Number(form.days)).uint(form.scale).int(form.zone);
    else out.byte(SIGNS.indexOf(form.sign)).latin1(form.point);
    if (form.kind === 'number') out.uint(form.minDigits).uint(form.scale).latin1(form.group);
    if (form.kind === 'float')
      out.int(form.low).int(form.high).latin1(form.letter).byte(Number(form.exponentPlus)).uint(form.exponentDigits);
  }
}

export function readForm(source: ByteReader): Form {
  const text = (max = MAX_AFFIX): string => source.raw(source.uint(max)).toString('latin1');
  const places = (): number => source.uint(MAX_PLACES);
  const flag = (): boolean => source.choice([false, true]);
  const signed = (max: number): number => {
    const value = source.int();
    checkStored(Math.abs(value) <= max, 'a stored number is out of range');
    return value;
  };
  const kind = source.choice(FORM_KINDS);
  if (kind === 'absent') return { kind };
  if (kind === 'literal') return { kind, text: text() };
  if (kind === 'text') {
    const [quoting, spaces] = [source.choice(STORED_QUOTINGS), source.uint(0xffff)];
    return { kind, prefix: ' '.repeat(spaces & 255), quoting, padding: ' '.repeat(spaces >> 8) };
  }
  if (kind === 'boolean') return { kind, no: text(), yes: text() };
  const common = { prefix: text(), suffix: text(), minPlaces: places() };
  if (kind === 'temporal') {
    const pattern = text(MAX_PATTERN);
    // Fields that outgrow their two letters by much stand once each, which keeps a spelling within MAX_SPELLING.
    checkStored(/^[ -~]*$/.test(pattern) && !/(%[fAB]).*\1/.test(pattern), 'a date pattern is malformed');
    return { kind, ...common, pattern, days: flag(), scale: source.uint(9), zone: signed(6000) };
  }
  const numeric = { ...common, sign: source.choice(SIGNS), point: text(1) };
  if (kind === 'number')
    return { kind, ...numeric, minDigits: places(), scale: places(), group: text(MAX_GROUP_BYTES) };
  return {
    kind,
    ...numeric,
    low: signed(MAX_PLACES),
    high: signed(MAX_PLACES),
    letter: text(1),
    exponentPlus: flag(),
    exponentDigits: places(),
  };
}
