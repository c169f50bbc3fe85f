// Runs the commands in the docs through bash, on the sample.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FRC, SAMPLE, workspace } from '../cli/workspace.js';
import { pack } from '../support/files.js';
import { examplesIn, pagesWith } from './pages.js';

function runLine(line, { path }) {
  const { status, stdout, stderr } = spawnSync(
    'bash',
    ['-o', 'pipefail', '-c', `frc() { "$NODE" "$FRC" "$@"; }; ${line}`],
    {
      cwd: path(),
      env: { PATH: process.env.PATH, HOME: path(), TMPDIR: path(), NODE: process.execPath, FRC },
      encoding: 'utf8',
      maxBuffer: 1 << 26,
      // On a socket, bash would read ~/.bashrc.
      stdio: ['ignore', 'pipe', 'pipe'],
    },
  );
  expect(status, `${line}\n${stderr}`).toBe(0);
  return stdout;
}

test.each(pagesWith('console'))('the sessions in %s print what they show', (page) => {
  const space = workspace({ 'sales.csv': SAMPLE });
  const session = examplesIn(page, 'console').join('');
  for (const step of session.split(/^\$ /m).slice(1)) {
    const [line, ...shown] = step.split('\n');
    expect(runLine(line, space), line).toBe(shown.join('\n'));
  }
  if (session.includes('restored.csv')) expect(SAMPLE.equals(readFileSync(space.path('restored.csv')))).toBe(true);
});

// Those of bench take minutes, and its own tests run it on smaller tables.
const HELP_EXAMPLES = examplesIn('docs/reference.md', 'sh').filter((lines) => !lines.startsWith('frc bench'));
const SOME_ROWS = SAMPLE.subarray(0, SAMPLE.indexOf('\n', 30_000) + 1);
const [WHOLE, SOME] = [await pack(SAMPLE), await pack(SOME_ROWS)];
const INPUTS = {
  'sales.csv': SOME_ROWS,
  'my.csv': SOME_ROWS,
  'april.csv': SOME_ROWS,
  'sales.frpage': WHOLE.file,
  'sales-2024.frpage': SOME.file,
  'my.frpage': SOME.file,
};

test.each(HELP_EXAMPLES.map((lines) => [lines.split(' ')[1], lines]))(
  'the examples in the help of %s run',
  (_, lines) => {
    const space = workspace();
    mkdirSync(space.path('.config/fish/completions'), { recursive: true });
    for (const line of lines.trimEnd().split('\n')) {
      // The folder holds only the inputs that the line names, so no output is in the way.
      const [command] = line.replace('*', 'sales').split(' # ');
      for (const [name, content] of Object.entries(INPUTS)) {
        if (!command.includes(name)) rmSync(space.path(name), { force: true });
        else if (!existsSync(space.path(name))) writeFileSync(space.path(name), content);
      }
      runLine(line, space);
    }
  },
);
