import { CommanderError } from 'commander';
import { withoutSecrets } from '../address.js';
import { FrcError } from '../errors.js';
import { printable } from '../printable.js';
import { paletteFor } from './palette.js';

const EXIT = { success: 0, failure: 1, usage: 2 };

/** Prints an error as one line and sets the exit code. With FRC_DEBUG set, the stack follows. */
export async function reportFailure(error: unknown): Promise<void> {
  if (error instanceof CommanderError) {
    // Commander has printed its own message, or the help that was asked for.
    process.exitCode = error.exitCode === 0 ? EXIT.success : EXIT.usage;
    return;
  }
  process.exitCode = error instanceof FrcError && error.kind === 'usage' ? EXIT.usage : EXIT.failure;
  const message = error instanceof FrcError ? error.message : `unexpected ${error} (FRC_DEBUG=1 shows where)`;
  const { red } = await paletteFor(process.stderr);
  process.stderr.write(`${red('frc:')} ${printable(withoutSecrets(message, process.argv))}\n`);
  if (process.env.FRC_DEBUG) console.error(error);
}

/** Handles each item in turn. One that fails is reported, and the rest still run. */
export async function forEachReporting<T>(items: readonly T[], handle: (item: T) => Promise<void>): Promise<void> {
  for (const item of items) await handle(item).catch(reportFailure);
}

export function usageError(message: string): FrcError {
  return new FrcError('usage', message);
}
