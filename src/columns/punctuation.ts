import type { Kernels } from '../kernels/exports.js';
import type { Hints } from './conventions.js';

/** How text parts into cells. The delimiter, quote and escape are one ASCII character each, or '' for none. */
export interface Punctuation {
  delimiter: string;
  quote: string;
  escape: string;
  spaced: boolean;
  /** Empty fields that end a record past this many are trailing delimiters, and no cells. */
  width?: number;
  /** A line that is no row wherever it recurs, a character for each byte. */
  header?: string;
  /** Every field is in quotes, numbers too, so `""` is how a null is written. */
  quotedNulls?: boolean;
  /** Outside quotes too, a backslash escapes what follows it, as in `a\,b` and `a\nb`. `\N` is then null among text. */
  bareEscapes?: boolean;
  /** Nulls are written `\N`, so an empty field among text is an empty text. */
  markedNulls?: boolean;
  /** What compressing knows of all columns, and of those whose types the user gave. Files hold neither. */
  prefersComma?: boolean;
  declared?: ReadonlyMap<number, Hints>;
}

export function characterCode(character: string): number {
  return character === '' ? -1 : character.charCodeAt(0);
}

/** The CSV kernels keep this until it is set again. */
export function usePunctuation(kernels: Kernels, punctuation: Punctuation): void {
  const { delimiter, quote, escape: mark, spaced, bareEscapes = false, markedNulls = false } = punctuation;
  kernels.setBackslashes(bareEscapes, bareEscapes || markedNulls);
  kernels.setDialect(characterCode(delimiter), characterCode(quote), characterCode(quote && mark), spaced);
}
