import { errorCode } from '../io-error.js';
import { removeLeftovers } from '../store/leftovers.js';

/** Makes a signal leave no half file, and a closed pipe end the process quietly. */
export function endCleanly(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      removeLeftovers();
      if (process.stderr.isTTY) process.stderr.write('\n');
      // Dying of the signal itself tells a calling shell to stop its loop too.
      process.kill(process.pid, signal);
    });
  }
  // Any other error also fails the write that met it, and is reported there.
  process.stdout.on('error', (error) => {
    if (errorCode(error) === 'EPIPE') process.exit();
  });
  process.stderr.on('error', () => {});
}
