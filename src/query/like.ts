// A LIKE pattern is the bytes of its text, and for each wildcard a byte that UTF-8 never uses.
import { FrcError } from '../errors.js';
import { bytesOf } from './scalars.js';

const ANY_CHARACTER = '\xfe';
export const ANY_RUN = '\xff';

/** Letter by letter, so that a letter's neighbours make no difference, and it stays one character. */
export function lowerCase(text: string): string {
  return Array.from(text, (character) => [...character.toLowerCase()][0]).join('');
}

export function compilePattern(text: string, escapeMark: string, ignoreCase: boolean): string {
  if ([...escapeMark].length > 1) throw new FrcError('usage', 'ESCAPE takes one character');
  let pattern = '';
  let escaped = false;
  for (const character of text) {
    if (!escaped && character === escapeMark) escaped = true;
    else if (!escaped && character === '_') pattern += ANY_CHARACTER;
    else if (!escaped && character === '%') pattern += pattern.endsWith(ANY_RUN) ? '' : ANY_RUN;
    else {
      pattern += bytesOf(ignoreCase ? lowerCase(character) : character);
      escaped = false;
    }
  }
  if (escaped) throw new FrcError('usage', 'the pattern ends with its escape character');
  return pattern;
}

/** What every match starts with. */
export function fixedStart(pattern: string): string {
  return pattern.split(/[\xfe\xff]/, 1)[0];
}

function nextCharacter(bytes: string, from: number): number {
  let at = from + 1;
  if (bytes.charCodeAt(from) >= 0xc0) while ((bytes.charCodeAt(at) & 0xc0) === 0x80) at++;
  return at;
}

/** A regular expression could take exponential time. Here a mismatch only lengthens the latest run. */
export function isLike(bytes: string, pattern: string): boolean {
  let [at, next, afterRun, runEnd] = [0, 0, 0, 0];
  while (at < bytes.length) {
    if (pattern[next] === ANY_RUN) [afterRun, runEnd] = [++next, at];
    else if (pattern[next] === ANY_CHARACTER) [at, next] = [nextCharacter(bytes, at), next + 1];
    else if (pattern[next] === bytes[at]) [at, next] = [at + 1, next + 1];
    else if (afterRun === 0) return false;
    else {
      runEnd = nextCharacter(bytes, runEnd);
      [at, next] = [runEnd, afterRun];
    }
  }
  return next + Number(pattern[next] === ANY_RUN) === pattern.length;
}
