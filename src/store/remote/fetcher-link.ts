// A reader's end of the fetching thread.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel, getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { FrcError } from '../../errors.js';
import { startThread } from '../../start-thread.js';
import { createReply, type Failure, type FetcherLink, type FetchRequest, STATE, viewReply } from './protocol.js';

const LINK_KEY = 'frpage fetcher';
const MAX_SILENCE_MS = 60_000;

let reply: SharedArrayBuffer | undefined;

/** Threads that are started after this call share the fetcher, and with it one cache and one bound on requests. */
export function startFetcher(): FetcherLink {
  const running = getEnvironmentData(LINK_KEY) as FetcherLink | undefined;
  if (running) return running;
  const link = { channel: randomUUID(), pulse: new Int32Array(new SharedArrayBuffer(4)) };
  startThread(new URL('./fetch-worker.js', import.meta.url), link).unref();
  setEnvironmentData(LINK_KEY, link);
  return link;
}

/** Sleeps until `cell` is not 0. The fetcher ends each request itself, so only its own end could make that endless. */
function sleepOn(cell: Int32Array, { pulse }: FetcherLink): void {
  while (Atomics.load(cell, 0) === 0) {
    const before = Atomics.load(pulse, 0);
    if (Atomics.wait(cell, 0, 0, MAX_SILENCE_MS) === 'timed-out' && Atomics.load(pulse, 0) === before)
      throw new FrcError('io', 'the thread that fetches remote files has stopped');
  }
}

export function tellFetcher(request: FetchRequest, replyTo?: SharedArrayBuffer): void {
  const link = startFetcher();
  sleepOn(link.pulse, link);
  // An open channel would also gather the requests of all other readers.
  const channel = new BroadcastChannel(link.channel);
  channel.postMessage({ request, reply: replyTo });
  channel.close();
}

/** The answer lasts until this thread's next question. */
export function askFetcher(request: FetchRequest): Buffer {
  reply ??= createReply();
  const { head, body } = viewReply(reply);
  Atomics.store(head, 0, STATE.waiting);
  tellFetcher(request, reply);
  sleepOn(head, startFetcher());
  const answer = body.subarray(0, head[1]);
  if (head[0] === STATE.done) return answer;
  const { kind, message }: Failure = JSON.parse(answer.toString());
  throw new FrcError(kind, message);
}
