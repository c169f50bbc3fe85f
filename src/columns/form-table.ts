// Lays forms out for the kernels: see kernels/assembly/cells/form.ts.
import type { Address, Heap } from '../kernels/heap.js';
import { FORM_KINDS, type Form, MAX_AFFIX, MAX_PATTERN, QUOTINGS, SIGNS } from './form.js';

export const FORM_BYTES = 128;

/**
 * The fields of a date pattern: year, two-digit year; month padded, bare, as Jan, as JAN; day padded, bare;
 * hour padded, bare; hour of 12 padded, bare; minute, second, point and fraction; AM or PM, am or pm;
 * the month as January; the weekday as Mon, as Monday.
 * The first two entries are runs of those that the kernels handle in one step.
 */
const FIELDS = ['%Y-%m-%d', '%H:%M:%S', ...[...'YymnbUdeHkIlMSfpPBaA'].map((letter) => `%${letter}`)];
const FIELD = new RegExp(FIELDS.join('|'), 'g');
const FIRST_FIELD = 128;

function fieldsOf(form: Form): {
  prefix: string;
  suffix: string;
  options: number[];
  wide?: number[];
  pattern?: string;
} {
  switch (form.kind) {
    case 'absent':
      return { prefix: '', suffix: '', options: [] };
    case 'literal':
      return { prefix: form.text, suffix: '', options: [] };
    case 'text':
      return { prefix: form.prefix, suffix: form.padding ?? '', options: [QUOTINGS.indexOf(form.quoting)] };
    case 'boolean':
      return { prefix: form.no, suffix: form.yes, options: [] };
    case 'number': {
      const { prefix, suffix, scale, minPlaces, minDigits } = form;
      return {
        prefix,
        suffix,
        options: [SIGNS.indexOf(form.sign), scale, minPlaces, minDigits, form.point.charCodeAt(0), form.group.length],
      };
    }
    case 'float': {
      const { prefix, suffix, minPlaces, exponentDigits } = form;
      const options = [
        SIGNS.indexOf(form.sign),
        0,
        minPlaces,
        exponentDigits,
        form.point.charCodeAt(0),
        form.letter.charCodeAt(0),
        Number(form.exponentPlus),
      ];
      return { prefix, suffix, options, wide: [form.low, form.high] };
    }
    case 'temporal': {
      const { prefix, suffix, scale, minPlaces } = form;
      const pattern = form.pattern.replace(FIELD, (field) => String.fromCharCode(FIRST_FIELD + FIELDS.indexOf(field)));
      return {
        prefix,
        suffix,
        options: [0, scale, minPlaces, 0, 0, 0, Number(form.days)],
        wide: [0, 0, form.zone],
        pattern,
      };
    }
  }
}

export function storeForm(heap: Heap, form: Form, address: Address): void {
  const { prefix, suffix, options, wide = [], pattern = '' } = fieldsOf(form);
  const { u8 } = heap;
  u8.fill(0, address, address + FORM_BYTES);
  u8.set([FORM_KINDS.indexOf(form.kind), prefix.length, suffix.length, ...options], address);
  heap.u16.set(wide, address / 2 + 5);
  if (form.kind === 'number') u8.write(form.group, address + 16, 'latin1');
  u8.write(prefix, address + 32, MAX_AFFIX, 'latin1');
  u8.write(suffix, address + 48, MAX_AFFIX, 'latin1');
  u8.write(pattern, address + 64, MAX_PATTERN, 'latin1');
}

export function storeForms(arena: { heap: Heap; allocate(bytes: number): Address }, forms: readonly Form[]): Address {
  const table = arena.allocate(FORM_BYTES * forms.length);
  forms.forEach((form, index) => {
    storeForm(arena.heap, form, table + FORM_BYTES * index);
  });
  return table;
}
