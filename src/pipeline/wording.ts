// How messages about an input quote its names and cells, and the flags that settle them.
import { printable } from '../printable.js';

const MAX_SHOWN = 40;

export function quotedName(name: string): string {
  const characters = [...name];
  return `"${printable(characters.slice(0, MAX_SHOWN).join(''))}${characters.length > MAX_SHOWN ? '…' : ''}"`;
}

/** `field` is as the file has it, a character for each byte. */
export function quotedCell(field: string): string {
  return quotedName(
    Buffer.from(field, 'latin1')
      .toString()
      .trim()
      .replace(/^"(.*)"$/s, '$1'),
  );
}

/** A word that a POSIX shell passes on as it is. */
export function shellWord(word: string): string {
  const shown = printable(word);
  return /^[\p{L}\p{N}_.,:=-]+$/u.test(shown) ? shown : `'${shown.replaceAll("'", "'\\''")}'`;
}

export function typeFlag(name: string, type: string): string {
  return `--type ${shellWord(`${name}=${type}`)}`;
}
