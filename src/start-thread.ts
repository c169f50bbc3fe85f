import { type ResourceLimits, Worker } from 'node:worker_threads';

const DIST = new URL('./', import.meta.url);

/** Runs a module on a new thread, from the bundle. Its name must be one that scripts/bundle.js takes for an entry. */
export function startThread(module: URL, workerData: unknown, resourceLimits?: ResourceLimits): Worker {
  return new Worker(new URL('launch.cjs', DIST), {
    argv: [module.href.slice(DIST.href.length)],
    workerData,
    resourceLimits,
    // The caller's Node options may name a script or an input type that means nothing to a worker.
    execArgv: [],
    trackUnmanagedFds: false,
  });
}
