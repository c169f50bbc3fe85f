// A thread that works on remote files. It may sleep on the network, so that the caller's thread need not.
import { parentPort, workerData } from 'node:worker_threads';
import { FrcError } from '../../errors.js';
import type { Call, Hosted, HostLink, Outcome } from './protocol.js';

const { port, answered } = workerData as HostLink;
const iterators = new Map<number, AsyncIterator<unknown>>();
let hosted: Hosted<unknown, unknown> | undefined;

async function perform({ id, action }: Call): Promise<unknown> {
  if (action.kind === 'open') {
    hosted = await (await import(action.module)).host(...action.args);
    return hosted?.shape;
  }
  if (action.kind !== 'call') {
    const iterator = iterators.get(action.iterator);
    if (action.kind === 'return') iterators.delete(action.iterator);
    return iterator?.[action.kind]?.();
  }
  const subject = hosted?.subject ?? {};
  const onProgress = (progress: number) => parentPort?.postMessage({ id, progress });
  const result = Reflect.get(subject, action.method).apply(subject, action.reports ? [{ onProgress }] : action.args);
  if (!(Symbol.asyncIterator in Object(result))) return result;
  iterators.set(id, result[Symbol.asyncIterator]());
  return id;
}

function wake(): void {
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

parentPort?.on('message', async (call: Call) => {
  const ending = await perform(call).then(
    (value) => ({ value }),
    (failure) => ({ failure, kind: failure instanceof FrcError ? failure.kind : undefined }),
  );
  const outcome: Outcome = { id: call.id, ...ending, state: hosted?.state() };
  (call.blocking ? port : parentPort)?.postMessage(outcome);
  if (call.blocking) wake();
});
process.on('exit', wake);
