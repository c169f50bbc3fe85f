// Runs the programs in the docs on the sample, and compares what they print with what the docs show.
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { SAMPLE, workspace } from '../cli/workspace.js';
import { examplesIn, pagesWith, ROOT } from './pages.js';

test.each(pagesWith('js'))('the programs in %s print what their comments say', (page) => {
  const space = workspace({ 'sales.csv': SAMPLE });
  mkdirSync(space.path('node_modules'));
  symlinkSync(fileURLToPath(ROOT), space.path('node_modules/frpage'), 'junction');
  symlinkSync(fileURLToPath(new URL('node_modules/@duckdb', ROOT)), space.path('node_modules/@duckdb'), 'junction');
  for (const program of examplesIn(page, 'js')) {
    const shown = [...program.matchAll(/^console\.log\(.*\); \/\/ (.*\n)/gm)].map(([, line]) => line).join('');
    const options = { cwd: space.path(), input: program, env: {}, encoding: 'utf8' };
    expect(execFileSync(process.execPath, ['--input-type=module'], options)).toBe(shown);
  }
});
