// Fetches byte ranges, all from one version of a file, and tries again after passing faults.
import type { IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { FrcError } from '../../errors.js';
import type { RemoteFile } from './protocol.js';
import { PassingFault, readBody, request, statusFault } from './request.js';

type Version = Pick<RemoteFile, 'size' | 'etag' | 'modified'>;
/** Until the first answer, it has no version. */
type Link = Omit<RemoteFile, keyof Version> & Partial<Version>;
type Fetched = Version & { bytes: Buffer };

const FIRST_PAUSE_MS = 200;
const MAX_PAUSE_MS = 20_000;
const MAX_SHORTCUTS = 1024;
const EXPIRED_STATUSES = [400, 401, 403, 404, 410];
const WAY_OUT = 'download the file first, or pipe it to frc';

/** Where each file's redirects led, so that later requests go straight there. */
const shortcuts = new Map<string, string>();

function replaced(): FrcError {
  return new FrcError('io', 'the file changed on the server while it was being read; try again');
}

function checkVersion(link: Link, found: Partial<Version>): void {
  if (link.size === undefined) return;
  const tag = ({ etag }: Partial<Version>) => etag?.replace(/^W\//, '');
  const [before, now] = link.etag && found.etag ? [tag(link), tag(found)] : [link.modified, found.modified];
  if ((before && now && before !== now) || (found.size ?? link.size) !== link.size) throw replaced();
}

/** A server may send fewer bytes than were asked for. */
async function readAnswer(link: Link, response: IncomingMessage, start: number, end: number): Promise<Fetched> {
  const { statusCode, headers } = response;
  const marks = { etag: headers.etag, modified: headers['last-modified'] };
  if (statusCode === 416 && link.size === undefined) return { ...marks, size: 0, bytes: Buffer.alloc(0) };
  if (link.size !== undefined && (statusCode === 412 || statusCode === 416)) throw replaced();
  if (statusCode !== 200 && statusCode !== 206) throw statusFault(response);
  if (!/^(identity)?$/i.test(headers['content-encoding'] ?? ''))
    throw new FrcError('unsupported', `the server compresses the file, so its ranges cannot be read; ${WAY_OUT}`);
  checkVersion(link, marks);
  if (statusCode === 200) {
    // A range that covers the whole file may be answered so.
    const bytes = start === 0 ? await readBody(response, end, link.timeout) : undefined;
    if (bytes === undefined) throw new FrcError('unsupported', `the server ignores range requests; ${WAY_OUT}`);
    checkVersion(link, { size: bytes.length });
    return { ...marks, size: bytes.length, bytes };
  }
  const [, first, last, size] = /^bytes (\d+)-(\d+)\/(\d+)$/i.exec(headers['content-range'] ?? '')?.map(Number) ?? [];
  const misfit = new FrcError('io', 'the server answered with another range than was asked for');
  if (!Number.isSafeInteger(size))
    throw new FrcError('unsupported', `the server does not say which range it sent, or of how many bytes; ${WAY_OUT}`);
  checkVersion(link, { size });
  if (first !== start || last < first || last >= Math.min(end, size)) throw misfit;
  const bytes = await readBody(response, last + 1 - first, link.timeout);
  if (bytes === undefined) throw misfit;
  if (bytes.length <= last - first) throw new PassingFault('the server sent too few bytes');
  return { ...marks, size, bytes };
}

async function fetchOnce(link: Link, start: number, end: number, afresh = false): Promise<Fetched> {
  const headers = {
    range: `bytes=${start}-${end - 1}`,
    'accept-encoding': 'identity',
    'user-agent': 'frc',
    // A weak tag never matches, and nor may one without its quotes.
    ...(link.etag?.startsWith('"') && { 'if-match': link.etag }),
  };
  const shortcut = afresh ? undefined : shortcuts.get(link.id);
  const { response, address } = await request(shortcut ?? link.address, headers, link.timeout).catch((fault) => {
    shortcuts.delete(link.id);
    throw fault;
  });
  try {
    // The link that a redirect gave may expire before the one that leads to it.
    if (shortcut && EXPIRED_STATUSES.includes(response.statusCode ?? 0)) {
      shortcuts.delete(link.id);
      return await fetchOnce(link, start, end, true);
    }
    if (shortcuts.size >= MAX_SHORTCUTS) shortcuts.clear();
    if (address !== new URL(link.address).href) shortcuts.set(link.id, address);
    return await readAnswer(link, response, start, end);
  } finally {
    if (!response.readableEnded) response.destroy();
  }
}

async function fetchPatiently(link: Link, start: number, end: number): Promise<Fetched> {
  for (let retries = 0; ; retries++) {
    try {
      return await fetchOnce(link, start, end);
    } catch (fault) {
      if (!(fault instanceof PassingFault)) throw fault;
      if (retries >= link.retries)
        throw new FrcError('io', `${fault.message}${retries > 0 ? `, on the last of ${retries + 1} tries` : ''}`);
      // The jitter keeps many readers from coming back together.
      const backoff = FIRST_PAUSE_MS * 2 ** retries * (0.5 + Math.random() / 2);
      await sleep(Math.min(Math.max(backoff, fault.pause), MAX_PAUSE_MS));
    }
  }
}

export async function fetchRange(link: Link, start: number, end: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for (let at = start; at < end; at += pieces[pieces.length - 1].length)
    pieces.push((await fetchPatiently(link, at, end)).bytes);
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}

/** The first bytes of a file, and the version that all later ranges must come from. */
export async function fetchStart(link: Link, length: number): Promise<Fetched> {
  const { bytes, ...version } = await fetchPatiently(link, 0, length);
  const rest = await fetchRange({ ...link, ...version }, bytes.length, Math.min(length, version.size));
  return { ...version, bytes: Buffer.concat([bytes, rest]) };
}
