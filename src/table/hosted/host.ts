// The thread that holds a remote table. It may sleep on the network, so that the caller's thread need not.
import { parentPort, workerData } from 'node:worker_threads';
import { FrcError } from '../../errors.js';
import { findParts } from '../../store/parts.js';
import { openRemote } from '../../store/remote/source.js';
import type { Table, TableInput } from '../../types.js';
import { openParts } from '../open-found.js';
import type { Call, HostLink, Outcome, TableShape } from './protocol.js';

const { port, answered } = workerData as HostLink;
const iterators = new Map<number, AsyncIterator<unknown>>();
let table: Table | undefined;

async function open(input: TableInput): Promise<TableShape> {
  table = await openParts(findParts(input, openRemote));
  const { rowCount, pageCount, columns, originalExtension, originalFormat, originalBytes } = table;
  return { rowCount, pageCount, columns, originalExtension, originalFormat, originalBytes };
}

async function perform({ id, method, args }: Call): Promise<unknown> {
  if (method === 'open') return open(args[0] as TableInput);
  if (method === 'next' || method === 'return') {
    const iterator = iterators.get(args[0] as number);
    if (method === 'return') iterators.delete(args[0] as number);
    return iterator?.[method]?.();
  }
  if (method === 'verify')
    return table?.verify({ onProgress: (progress) => parentPort?.postMessage({ id, progress }) });
  const result = Reflect.apply((table as Table)[method], table, args);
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
  const outcome: Outcome = { id: call.id, ...ending, state: table && { stats: table.stats, notices: table.notices } };
  (call.blocking ? port : parentPort)?.postMessage(outcome);
  if (call.blocking) wake();
});
process.on('exit', wake);
