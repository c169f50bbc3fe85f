import type { Kernels } from '../kernels/exports.js';

/** What delimits and quotes fields. Each is one ASCII character, or '' for none. */
export interface Punctuation {
  delimiter: string;
  quote: string;
  escape: string;
  spaced: boolean;
}

export function characterCode(character: string): number {
  return character === '' ? -1 : character.charCodeAt(0);
}

/** The CSV kernels keep this until it is set again. */
export function usePunctuation(kernels: Kernels, { delimiter, quote, escape: mark, spaced }: Punctuation): void {
  kernels.setDialect(characterCode(delimiter), characterCode(quote), characterCode(quote && mark), spaced);
}
