// The options that say how to read delimited text, which several commands share.
import { type Command, InvalidArgumentError } from 'commander';
import { checkTextOptions } from '../ingest/overrides.js';
import type { DeclaredType, TextOptions } from '../types.js';
import { parseIndex } from './option-values.js';

export interface TextFlags extends Omit<TextOptions, 'types'> {
  type?: [name: string, type: string][];
}

/** `a=date,b=text`. A name may hold commas and equals signs, but a type holds neither. */
function parseTypes(list: string, earlier: TextFlags['type'] = []): TextFlags['type'] {
  const pairs = [...list.matchAll(/(.+?)=([^=,]+)(?:,(?!$)|$)/gsy)];
  if (pairs.length === 0 || pairs.map(([pair]) => pair).join('') !== list)
    throw new InvalidArgumentError('Give a column and its type, such as zip=text or day=date:dmy.');
  return [...earlier, ...pairs.map(([, name, type]): [string, string] => [name.trim(), type.trim()])];
}

export function addTextFlags(command: Command): Command {
  return command
    .option('--delimiter <char>', 'what parts the fields: a character, or tab, space or none')
    .option('--quote <char>', 'what encloses a field: ", \' or none')
    .option('--backslashes <role>', 'escapes, as in a\\,b and a\\nb; or plain')
    .option('--encoding <name>', 'such as utf-16le, windows-1252, latin1 or shift_jis')
    .option('--header', 'the first line names the columns')
    .option('--no-header', 'the first line is a row')
    .option('--skip <lines>', 'the number of lines above the table', parseIndex)
    .option('--type <col=type>', 'read a column as text, integer, decimal:comma, date:dmy, ...', parseTypes);
}

/** A wrong value is refused here, once, and not for each file. */
export function textOptions({ delimiter, quote, backslashes, encoding, header, skip, type }: TextFlags): TextOptions {
  const types = type && (Object.fromEntries(type) as Record<string, DeclaredType>);
  const options = { delimiter, quote, backslashes, encoding, header, skip, types };
  checkTextOptions(options);
  return options;
}
