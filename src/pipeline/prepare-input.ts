import { FrcError } from '../errors.js';
import { decodeInput, type TextInput } from '../ingest/encoding/decode.js';
import type { Input } from '../ingest/input.js';
import { printable } from '../printable.js';
import { type Prepared, prepare, type Settings } from './prepare.js';
import type { TypedRows } from './prepare-typed.js';

export interface PreparedInput extends Omit<Prepared, 'doubts'>, Partial<Pick<Prepared, 'doubts'>> {
  text: TextInput;
  /** Set for Arrow and Parquet, whose rows come from here and not from `text`. */
  typed?: TypedRows;
}

const TEXT_OPTIONS = ['delimiter', 'quote', 'backslashes', 'encoding', 'header', 'skip', 'types'] as const;

/** `discard` says that the rows will lose their order. */
export async function prepareInput(input: Input, settings: Settings, discard?: boolean): Promise<PreparedInput> {
  const { format, name } = input;
  if (format === undefined) {
    const text = await decodeInput(input, settings.encoding, discard);
    return { ...(await prepare(text, settings)), text };
  }
  const misplaced = TEXT_OPTIONS.find((option) => settings[option] !== undefined);
  if (misplaced)
    throw new FrcError(
      'usage',
      `${printable(name)}: this is ${format}, and the ${misplaced} option is only for delimited text`,
    );
  const text = { ...input, decoding: () => undefined, originalLength: (bytes: number) => bytes };
  return { ...(await (await import('./prepare-typed.js')).prepareTyped(input, format, settings)), text };
}
