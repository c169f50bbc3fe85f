// Runs the examples in the docs on the sample, and compares what they print with what the docs show.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { SAMPLE, workspace } from '../cli/workspace.js';

const ROOT = new URL('../../', import.meta.url);

function examplesIn(page, language) {
  const fence = new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'gms');
  const examples = [...readFileSync(new URL(page, ROOT), 'utf8').matchAll(fence)].map(([, code]) => code);
  expect(examples).not.toEqual([]);
  return examples;
}

test("the README's commands print what it shows", () => {
  const space = workspace({ 'sales.csv': SAMPLE });
  const steps = examplesIn('README.md', 'console').flatMap((session) => session.split(/^\$ frc /m).slice(1));
  for (const step of steps) {
    const [command, ...shown] = step.split('\n');
    expect(space.ok(command), command).toBe(shown.join('\n'));
  }
  expect(SAMPLE.equals(readFileSync(space.path('restored.csv')))).toBe(true);
});

test('the commands on changing a file print what its page shows', () => {
  const space = workspace({ 'sales.csv': SAMPLE });
  for (const step of examplesIn('docs/updates.md', 'console')[0]
    .split(/^\$ frc /m)
    .slice(1)) {
    const [command, ...shown] = step.split('\n');
    const words = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    expect(space.ok(words), command).toBe(shown.join('\n'));
  }
});

test.each(['README.md', 'docs/library.md', 'docs/arrow.md', 'docs/duckdb.md'])(
  'the programs in %s print what their comments say',
  (page) => {
    const space = workspace({ 'sales.csv': SAMPLE });
    mkdirSync(space.path('node_modules'));
    symlinkSync(fileURLToPath(ROOT), space.path('node_modules/frpage'), 'junction');
    symlinkSync(fileURLToPath(new URL('node_modules/@duckdb', ROOT)), space.path('node_modules/@duckdb'), 'junction');
    for (const program of examplesIn(page, 'js')) {
      const shown = [...program.matchAll(/^console\.log\(.*\); \/\/ (.*\n)/gm)].map(([, line]) => line).join('');
      const options = { cwd: space.path(), input: program, env: {}, encoding: 'utf8' };
      expect(execFileSync(process.execPath, ['--input-type=module'], options)).toBe(shown);
    }
  },
);
