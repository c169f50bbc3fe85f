// One GET request. There is no HEAD, since a presigned link is good for one method.
import { Agent, get, type IncomingMessage, STATUS_CODES } from 'node:http';
import { FrcError } from '../../errors.js';
import { errorCode } from '../../io-error.js';

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_STATUSES = [408, 425, 429, 500, 502, 503, 504];
const DENIED = 'the link may have expired, or lack permission';
const ADVICE: Record<number, string> = { 401: DENIED, 403: DENIED };
const BROKE = 'the connection broke';
const UNREACHABLE = 'the server cannot be reached';
const PASSING_CAUSES: Record<string, string> = {
  EAI_AGAIN: "the server's name could not be looked up",
  ECONNABORTED: BROKE,
  ECONNREFUSED: 'the server refused the connection',
  ECONNRESET: BROKE,
  EHOSTUNREACH: UNREACHABLE,
  ENETUNREACH: UNREACHABLE,
  EPIPE: BROKE,
  ETIMEDOUT: UNREACHABLE,
};
/** A body that drips in never falls silent, so it must also keep this pace, after the timeout's grace. */
const MIN_BYTES_PER_MS = 1;

const plainAgent = new Agent({ keepAlive: true });
let secureAgent: Promise<Agent> | undefined;

/** A fault that another try may not meet. */
export class PassingFault extends Error {
  /** The pause that the server asked for, in milliseconds. */
  pause = 0;
}

function faultOf(error: unknown): Error {
  if (error instanceof FrcError || error instanceof PassingFault) return error;
  if (error instanceof URIError) return new FrcError('usage', 'a % in the user name or password must be written %25');
  const code = errorCode(error) ?? 'no cause given';
  if (Object.hasOwn(PASSING_CAUSES, code)) return new PassingFault(PASSING_CAUSES[code]);
  if (code === 'ENOTFOUND') return new FrcError('io', 'no server has that name');
  if (/CERT|SIGNATURE/.test(code))
    return new FrcError('io', `the server's certificate is not trusted (${code}); NODE_EXTRA_CA_CERTS adds your own`);
  return new FrcError('io', `the request failed (${code})`);
}

export function statusFault({ statusCode = 0, headers }: IncomingMessage): Error {
  const status = `the server answered ${statusCode} ${STATUS_CODES[statusCode] ?? ''}`.trim();
  if (!PASSING_STATUSES.includes(statusCode))
    return new FrcError('io', [status, ADVICE[statusCode]].filter(Boolean).join('; '));
  const after = headers['retry-after'] ?? '';
  return Object.assign(new PassingFault(status), {
    pause: 1000 * Number(after) || Date.parse(after) - Date.now() || 0,
  });
}

async function send(url: URL, headers: Record<string, string>, timeout: number): Promise<IncomingMessage> {
  if (url.protocol === 'https:') secureAgent ??= import('node:https').then((tls) => new tls.Agent({ keepAlive: true }));
  const agent = url.protocol === 'https:' ? await secureAgent : plainAgent;
  return new Promise<IncomingMessage>((resolve, reject) => {
    const request = get(url, { agent, headers }, resolve).on('error', reject);
    const late = new PassingFault(`the server gave no answer in ${timeout / 1000} s`);
    const timer = setTimeout(() => request.destroy(late), timeout);
    for (const event of ['response', 'close']) request.on(event, () => clearTimeout(timer));
  }).catch((error) => Promise.reject(faultOf(error)));
}

/** Follows redirects, and gives the last answer with where it came from. The caller reads or destroys it. */
export async function request(
  address: string,
  headers: Record<string, string>,
  timeout: number,
): Promise<{ response: IncomingMessage; address: string }> {
  let url = new URL(address);
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const response = await send(url, headers, timeout);
    const { location } = response.headers;
    if (!REDIRECTS.includes(response.statusCode ?? 0) || location === undefined) return { response, address: url.href };
    response.destroy();
    const next = URL.canParse(location, url.href) ? new URL(location, url) : undefined;
    if (next?.protocol !== 'https:' && next?.protocol !== url.protocol)
      throw new FrcError('io', `the server redirects to an address that is not ${url.protocol.slice(0, -1)}`);
    url = next;
  }
  throw new FrcError('io', `the server redirects more than ${MAX_REDIRECTS} times`);
}

/** Undefined if the body has more than `limit` bytes. */
export async function readBody(response: IncomingMessage, limit: number, timeout: number): Promise<Buffer | undefined> {
  const stall = (): void => void response.destroy(new PassingFault(`the server stalled for ${timeout / 1000} s`));
  const timer = setTimeout(stall, timeout);
  const [body, started] = [Buffer.allocUnsafeSlow(limit), performance.now()];
  let filled = 0;
  try {
    for await (const piece of response as AsyncIterable<Buffer>) {
      if (filled + piece.length > limit) return undefined;
      filled += piece.copy(body, filled);
      if (performance.now() - started > timeout + filled / MIN_BYTES_PER_MS)
        throw new PassingFault('the server sends less than 1 kB a second');
      timer.refresh();
    }
    return body.subarray(0, filled);
  } catch (error) {
    throw faultOf(error);
  } finally {
    clearTimeout(timer);
  }
}
