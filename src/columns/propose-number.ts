import { type Affixes, type FloatForm, MAX_PLACES, type NumberForm } from './form.js';
import type { Conventions } from './propose.js';
import { NEUTRAL_GROUPS, negates } from './units.js';

/** Where Python and C, JavaScript, Java, and R switch to an exponent, and how they write it. */
const PRINTERS = [
  { low: -4, high: 16, letter: 'e', exponentPlus: true, exponentDigits: 2 },
  { low: -6, high: 21, letter: 'e', exponentPlus: true, exponentDigits: 1 },
  { low: -3, high: 7, letter: 'E', exponentPlus: false, exponentDigits: 1 },
  { low: -4, high: 15, letter: 'e', exponentPlus: true, exponentDigits: 2 },
];

function signsFor(sign: string): ('minus' | 'plus')[] {
  return sign === '+' ? ['plus'] : sign === '-' ? ['minus', 'plus'] : ['minus'];
}

function numberPattern(point: string, group: string): RegExp {
  const grouped = `\\d{1,3}([${group}]|${NEUTRAL_GROUPS.join('|')})\\d{3}(?:\\4\\d{3})*`;
  return new RegExp(`^(\\D*?)([-+]?)(${grouped}|\\d*)(?:[${point}](\\d+))?(\\D*)$`);
}

const WITH_POINT = numberPattern('.', ',');
const WITH_COMMA = numberPattern(',', '.');

/** The forms that might spell `text`: a number, perhaps between units or letters. */
export function proposeNumber(text: string, outer: Affixes, { decimalComma, type }: Conventions): NumberForm[] {
  const match = (decimalComma ? WITH_COMMA : WITH_POINT).exec(text);
  if (match === null) return [];
  const [, before, signText, whole, group = '', fraction = '', after] = match;
  if (whole + fraction === '' || whole.length > MAX_PLACES || fraction.length > MAX_PLACES) return [];
  const point = decimalComma ? ',' : '.';
  // Among integers, the end of 12.0 is only spelling.
  const idle = (type === 'integer' || type === 'bigint') && /^0+$/.test(fraction) ? point + fraction : '';
  const base = {
    kind: 'number',
    prefix: outer.prefix + before,
    suffix: idle + after + outer.suffix,
    minDigits: whole === '' ? 0 : whole.startsWith('0') ? whole.length : 1,
    scale: 0,
    point,
    group,
  } as const;
  let signs: Pick<NumberForm, 'sign'>[] = signsFor(signText).map((sign) => ({ sign }));
  if (signText === '' && negates({ prefix: before, suffix: after })) signs = [{ sign: 'affix' }];
  const negativeZero = { sign: 'affix', prefix: `${base.prefix}-` } as const;
  if (signText === '-' && !/[1-9]/.test(whole + fraction)) signs = [negativeZero];
  const places = idle ? 0 : fraction.length;
  const paddings = [...new Set([0, 1, 2, places])].filter((least) => least <= places);
  return signs.flatMap((sign) => paddings.map((minPlaces) => ({ ...base, ...sign, minPlaces })));
}

export function proposeFloat(text: string, affixes: Affixes, decimalComma: boolean): FloatForm[] {
  const match = /^([-+]?)\d+(?:([.,])(\d+))?(?:([eE])([-+]?)(\d{1,3}))?$/.exec(text);
  const point = decimalComma ? ',' : '.';
  if (match === null || (match[2] ?? point) !== point) return [];
  const [, signText, , fraction = '', letter, exponentSign, exponent] = match;
  // Codes such as 12E3 look like numbers, but no printer of doubles writes them so.
  if (fraction.length > MAX_PLACES || (letter && !exponentSign && !fraction)) return [];
  const styles = [...PRINTERS, { ...PRINTERS[0], low: -MAX_PLACES, high: MAX_PLACES }];
  if (letter) {
    const written = {
      letter,
      exponentDigits: exponent.startsWith('0') ? exponent.length : Math.min(exponent.length, 2),
    };
    for (const exponentPlus of [true, false])
      styles.push({ ...written, exponentPlus, low: -4, high: 15 }, { ...written, exponentPlus, low: 0, high: 0 });
  }
  const paddings = new Set([0, 1, fraction.endsWith('0') ? fraction.length : 0]);
  const sign = signText === '+' ? 'plus' : 'minus';
  return styles.flatMap((style) =>
    [...paddings].map((minPlaces) => ({ kind: 'float', ...affixes, sign, point, minPlaces, ...style }) as const),
  );
}
