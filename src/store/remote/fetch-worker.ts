// The fetching thread, which serves every remote file of the process.
import { randomUUID } from 'node:crypto';
import { BroadcastChannel, workerData } from 'node:worker_threads';
import { FrcError } from '../../errors.js';
import { ChunkCache, END_BYTES } from './chunk-cache.js';
import { type Failure, type FetcherLink, type FetchRequest, type RemoteFile, STATE, viewReply } from './protocol.js';
import { fetchStart } from './ranges.js';

const { channel, pulse } = workerData as FetcherLink;
const cache = new ChunkCache();

async function answer(request: FetchRequest): Promise<Uint8Array[]> {
  if (request.kind === 'read') return cache.read(request.file, request.place);
  if (request.kind === 'expect') {
    cache.expect(request.file, request.places);
    return [];
  }
  const link = { id: randomUUID(), address: request.address, ...request.patience };
  const { bytes, ...version } = await fetchStart(link, END_BYTES);
  const file: RemoteFile = { ...link, ...version };
  cache.begin(file, bytes);
  return [Buffer.from(JSON.stringify(file))];
}

function send(reply: SharedArrayBuffer, state: number, pieces: readonly Uint8Array[]): void {
  const { head, body } = viewReply(reply);
  head[1] = 0;
  for (const piece of pieces) {
    const fitting = piece.subarray(0, body.length - head[1]);
    body.set(fitting, head[1]);
    head[1] += fitting.length;
  }
  Atomics.store(head, 0, state);
  Atomics.notify(head, 0);
}

/** Only frc's own words go back: another error's may quote the address, secrets and all. */
function failureOf(error: unknown): Failure {
  if (error instanceof FrcError) return { kind: error.kind, message: error.message };
  return { kind: 'io', message: `the request failed with an unexpected ${(error as Error).name}` };
}

new BroadcastChannel(channel).onmessage = async (event) => {
  const { request, reply } = (event as { data: { request: FetchRequest; reply?: SharedArrayBuffer } }).data;
  try {
    const pieces = await answer(request);
    if (reply) send(reply, STATE.done, pieces);
  } catch (error) {
    if (reply) send(reply, STATE.failed, [Buffer.from(JSON.stringify(failureOf(error)))]);
  }
};

function beat(): void {
  Atomics.add(pulse, 0, 1);
  Atomics.notify(pulse, 0);
}
setInterval(beat, 1000);
beat();
