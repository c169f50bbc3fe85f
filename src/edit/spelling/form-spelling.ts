// Writes values in a given form. The result may not read back as the value: that is for the caller to try.

import { DAY_SECONDS } from '../../columns/day.js';
import { ESCAPE_SCHEMES, type Form, MAX_PLACES, type Quoting } from '../../columns/form.js';
import { AS_WRITTEN, FormSet } from '../../columns/form-set.js';
import { unwrap } from '../../columns/propose.js';
import { type Punctuation, usePunctuation } from '../../columns/punctuation.js';
import { tenTo } from '../../query/scalars.js';
import type { PlainValue } from './plain-value.js';
import { type Bench, stringsAt } from './split-lines.js';

const DOUBLE = new Float64Array(1);
const DOUBLE_BITS = new BigInt64Array(DOUBLE.buffer);

function storedAs(form: Form, { text, exact }: PlainValue): { number: bigint; places: number } | undefined {
  if (form.kind === 'text') return { number: 0n, places: 0 };
  if (form.kind === 'float') {
    DOUBLE[0] = Number(text);
    return Number.isFinite(DOUBLE[0]) ? { number: DOUBLE_BITS[0], places: 0 } : undefined;
  }
  if (exact === undefined || form.kind === 'literal' || form.kind === 'absent') return undefined;
  const { digits, scale } = exact;
  if (form.kind === 'boolean') return { number: digits, places: 0 };
  if (form.kind === 'temporal' && form.days) return { number: digits / tenTo(scale) / DAY_SECONDS, places: 0 };
  if (form.kind === 'number' && form.sign === 'affix' && digits >= 0n) return undefined;
  const places = Math.max(scale, form.minPlaces);
  const number = digits * tenTo(places - scale);
  return places <= MAX_PLACES && number === BigInt.asIntN(64, number) ? { number, places } : undefined;
}

/** Null where the form has no way to hold the value. */
export function spellIn(
  bench: Bench,
  dialect: Punctuation,
  form: Form,
  values: readonly PlainValue[],
): (string | null)[] {
  const stored = values.map((value) => storedAs(form, value));
  const scales = stored.reduce((most, cell) => Math.max(most, cell?.places ?? 0), 0) + 1;
  const forms = Array.from({ length: scales }, (_, scale) => ('scale' in form ? { ...form, scale } : form));
  return bench.arena.scoped((scratch) => {
    const vector = (items: bigint[]): number => scratch.copyIn(BigInt64Array.from(items));
    const texts = form.kind === 'text' ? vector(values.map(({ text }) => BigInt(text.length))) : 0;
    if (texts !== 0) {
      const start = scratch.copyIn(Buffer.from(values.map(({ text }) => text).join(''), 'latin1'));
      scratch.kernels.spansOfLengths(texts, values.length, start, texts);
    }
    const cells = {
      forms: new FormSet(scratch, forms),
      selectors: vector(stored.map((cell) => BigInt(cell?.places ?? 0))),
      numbers: vector(stored.map((cell) => cell?.number ?? 0n)),
      texts,
    };
    bench.speller.reset();
    usePunctuation(scratch.kernels, dialect);
    const spans = bench.speller.spell(cells, values.length, AS_WRITTEN);
    return stringsAt(scratch.heap, spans, values.length).map((cell, row) => (stored[row] ? cell : null));
  });
}

/** The text form that has the quotes and the leading spaces of any other. */
export function asTextForm(form: Form, { quote }: Punctuation): Form {
  const needed = quote === '' ? 'never' : 'needed';
  if (form.kind === 'text') return form.quoting === 'never' ? { ...form, quoting: needed } : form;
  const example = 'suffix' in form ? `${form.prefix}0${form.suffix}` : form.kind === 'boolean' ? form.no : '';
  const { prefix } = unwrap(example, quote);
  const quoted = quote !== '' && prefix.includes(quote);
  return {
    kind: 'text',
    prefix: quoted ? prefix.slice(0, prefix.indexOf(quote)) : prefix,
    quoting: quoted ? 'always' : needed,
  };
}

/** Ways to write any text that the dialect can hold. */
export function lastResorts({ quote, bareEscapes }: Punctuation): Form[] {
  const quotings: Quoting[] = quote === '' ? ['never'] : ['needed', 'always'];
  return [...(bareEscapes ? ESCAPE_SCHEMES : []), ...quotings].map((quoting) => ({
    kind: 'text',
    prefix: '',
    quoting,
  }));
}

/** The same form, with room for the seconds and their fraction. */
export function withSeconds(form: Form): Form[] {
  if (form.kind !== 'temporal' || !form.pattern.includes('%M') || form.pattern.includes('%f')) return [];
  return [{ ...form, pattern: form.pattern.replace(/%M(:%S)?/, '%M:%S%f') }];
}

/** A form that shows an offset from UTC, with another in its place, such as summer time's. */
export function withOffset(form: Form, offset: string): Form[] {
  const [, sign, hours, minutes] = /^([+-])(\d\d):(\d\d)$/.exec(offset) ?? [];
  if (sign === undefined || form.kind !== 'temporal') return [];
  const own = /[+-]\d\d(:?)(\d\d)?$/.exec(form.pattern);
  if (own === null) return [];
  const pattern = form.pattern.slice(0, own.index) + sign + hours + (own[2] ? own[1] + minutes : '');
  return [{ ...form, pattern, zone: (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes)) || 0 }];
}
