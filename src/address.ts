// A link's password and query may be secrets, so messages name an input through `shownName`.
import { basename } from 'node:path';

const SCHEME = /^[a-z][a-z0-9+.-]+:\/\//i;

export function isAddress(input: unknown): boolean {
  return typeof input === 'string' && /^https?:\/\//i.test(input);
}

/** Whether an input is an address, or a list that holds one. */
export function isRemote(input: unknown): input is string | readonly string[] {
  return Array.isArray(input) ? input.some(isAddress) : isAddress(input);
}

/** True also of addresses that frc does not read, such as `s3://`. */
export function hasScheme(input: string): boolean {
  return SCHEME.test(input);
}

export function shownName(input: string): string {
  if (!hasScheme(input)) return input;
  // A password that holds a bare `/`, `?` or `#` makes the address invalid, and must stay hidden all the same.
  const login = URL.canParse(input) ? /\/\/[^/?#]*@/ : /\/\/.*@/s;
  return input.replace(login, '//').replace(/[?#].*/s, '');
}

/** For a message that may quote any of a command's arguments, such as an address in the wrong place. */
export function withoutSecrets(message: string, args: readonly string[]): string {
  const addresses = args.flatMap((arg) => /https?:\/\/\S*$/i.exec(arg)?.[0] ?? []);
  return addresses.reduce((text, address) => text.replaceAll(address, () => shownName(address)), message);
}

/** The last part of a path, or of an address's path. It holds no separator. */
export function baseName(input: string): string {
  const name = basename(shownName(input));
  if (!isAddress(input)) return name;
  try {
    return decodeURIComponent(name).replace(/[/\\\p{Cc}]/gu, '_');
  } catch {
    return name;
  }
}
