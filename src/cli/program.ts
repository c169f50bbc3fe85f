import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { withoutSecrets } from '../address.js';
import { printableLines } from '../printable.js';
import { examples } from './help.js';

const COMMANDS: Record<string, () => Promise<{ define(command: Command): void }>> = {
  compress: () => import('./commands/compress.js'),
  decompress: () => import('./commands/decompress.js'),
  extract: () => import('./commands/extract.js'),
  get: () => import('./commands/get.js'),
  query: () => import('./commands/query.js'),
  info: () => import('./commands/info.js'),
  verify: () => import('./commands/verify.js'),
  repair: () => import('./commands/repair.js'),
  index: () => import('./commands/index.js'),
  append: () => import('./commands/append.js'),
  update: () => import('./commands/update.js'),
  delete: () => import('./commands/delete.js'),
  vacuum: () => import('./commands/vacuum.js'),
  estimate: () => import('./commands/estimate.js'),
  bench: () => import('./commands/bench.js'),
  completion: () => import('./commands/completion.js'),
};

/** The program that parses `args`. It has all the commands, unless they start with one that needs no other. */
export async function buildProgram(args: string[]): Promise<Command> {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const program = new Command('frc')
    .description('Compress tables into paged files that restore byte for byte and read any row at once.')
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (message, write) => {
        const line = withoutSecrets(message, args)
          .trim()
          .replace(/^error: /, '')
          .replaceAll('\n', ' ');
        write(`frc: ${printableLines(line)}\n`);
      },
    })
    .addHelpText(
      'after',
      examples({
        'frc compress sales.csv': 'write sales.frpage',
        'frc get sales.frpage --page 12 --slot 3': 'read one row',
        'frc decompress sales.frpage': 'get sales.csv back',
        'frc help extract': "see a command's options",
      }),
    );

  // Start-up is most of the time of a short command, so only the one that was asked for is loaded.
  const names = Object.hasOwn(COMMANDS, args[0]) && args[0] !== 'completion' ? [args[0]] : Object.keys(COMMANDS);
  for (const name of names) (await COMMANDS[name]()).define(program.command(name));
  return program;
}
