import { reportFailure } from './failure.js';
import { buildProgram } from './program.js';
import { endCleanly } from './shutdown.js';

async function run(args: string[]): Promise<void> {
  await (await buildProgram(args)).parseAsync(args, { from: 'user' });
}

endCleanly();
export const finished = run(process.argv.slice(2)).catch(reportFailure);
