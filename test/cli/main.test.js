import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { packedWorkspace, SAMPLE, SMALL, workspace } from './workspace.js';

test('every command is listed, and has help with examples', () => {
  const { ok } = workspace();
  const commands = [...ok('--help').matchAll(/^ {2}(\w+) \[options]/gm)].map(([, name]) => name);
  expect(commands).toEqual(expect.arrayContaining(['compress', 'decompress', 'extract', 'get', 'info', 'verify']));
  for (const name of commands) expect(ok([name, '--help'])).toContain(`Examples:\n  frc ${name}`);
  expect(ok('--version')).toMatch(/^\d+\.\d+\.\d+\n$/);
});

test('a wrong command line exits 2', () => {
  const { fails, frc } = workspace();
  expect(fails(2, 'compres x')).toContain('Did you mean compress?');
  expect(fails(2, 'compress')).toContain('missing required argument');
  expect(fails(2, 'compress x --fast --best')).toContain('cannot be used with');
  expect(frc([])).toMatchObject({ status: 2, err: expect.stringContaining('Usage: frc') });
});

test('colour and progress appear only on a terminal, and NO_COLOR holds', () => {
  const { frc } = workspace({ 't.csv': SMALL.repeat(100) });
  expect(frc('compress -f t.csv').err).toMatch(/^t\.csv → t\.frpage: [ -~→×µ]+\n$/);
  const { err } = frc('compress -f t.csv', { terminal: true });
  expect(err).toContain('░');
  expect(err).toContain('\x1b[32m');
  expect(frc('compress -f t.csv', { terminal: true, env: { NO_COLOR: '1' } }).err).not.toContain('\x1b[32m');
  expect(frc('compress -fq t.csv', { terminal: true }).err).toBe('');
});

test("a terminal never gets a file's control characters", () => {
  const hostile = 'a\x1b[2J,b\n1,x\x1b]0;title\x07\u009b\n';
  const { ok } = packedWorkspace(hostile);
  for (const command of ['extract', 'extract --format table', 'get --row 0', 'info', 'info --json', 'decompress -c']) {
    const shown = ok(`${command} t.frpage`, { terminal: true, env: { NO_COLOR: '1' } });
    expect(shown.replaceAll('\n', '')).not.toMatch(/\p{Cc}/u);
  }
  expect(ok('extract t.frpage')).toBe(hostile);
});

test('a closed pipe ends quietly', async () => {
  const child = packedWorkspace(SAMPLE).start('extract t.frpage');
  child.stdout.once('data', () => child.stdout.destroy());
  const [[status], err] = await Promise.all([once(child, 'exit'), text(child.stderr)]);
  expect({ status, err }).toEqual({ status: 0, err: '' });
});

test.each(['SIGINT', 'SIGTERM'])('%s leaves no half file', async (signal) => {
  const { start, list } = workspace();
  const child = start('compress - -o t.frpage');
  await new Promise((written) => child.stdin.write(SAMPLE, written));
  await expect.poll(list, { timeout: 60_000 }).toHaveLength(1);
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([null, signal]);
  expect(list()).toEqual([]);
});
