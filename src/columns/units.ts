// What may stand beside a number: a sign of its own, a currency, a per cent sign. A character is a byte here.
import type { Affixes } from './form.js';

const bytesOf = (text: string): string => Buffer.from(text).toString('latin1');

/** Permanent in their order: each has a bit of evidence. */
const CURRENCIES = ['$', '€', '£', '¥￥円', '₹', '₩', '₽', '₺', '₪'].map((signs) => [...signs].map(bytesOf));
const SPACES = [' ', '\u00a0', '\u202f'].map(bytesOf);
const MINUS_SIGN = bytesOf('\u2212');

export const CURRENCY_COUNT = CURRENCIES.length;
/** The thousands separators that cannot be taken for a decimal mark. */
export const NEUTRAL_GROUPS = [...SPACES, "'", bytesOf('’')];

const ANY_SPACE = new RegExp(SPACES.join('|'), 'g');
// -$5 and $-0, a typeset minus, the brackets of accounts, and the trailing minus of ledgers.
const NEGATIVE = new RegExp(`^(?:-|${MINUS_SIGN})(.*)$|^(.*)-0$|^([^(]*)\\((.*)\\)$|^(0)-$`);

/** The affixes, as they stand around a 0, without spaces. */
function outline({ prefix, suffix }: Affixes): string {
  return `${prefix}0${suffix}`.replace(ANY_SPACE, '');
}

/** Whether what stands around a number that has no sign makes it negative. A dash after a letter is a hyphen. */
export function negates(affixes: Affixes): boolean {
  return NEGATIVE.test(outline(affixes)) && !affixes.prefix.endsWith('-');
}

/** The affixes less their spaces and, if they hold the number's sign, less that. */
export function unitOf(affixes: Affixes, holdSign: boolean): string {
  const text = outline(affixes);
  return (holdSign ? text.replace(NEGATIVE, '$1$2$3$4$5') : text).replace('0', '');
}

/** The currency's place in the list, or -1. */
export function currencyOf(unit: string): number {
  return CURRENCIES.findIndex((signs) => signs.includes(unit));
}
