import { execFileSync, spawnSync } from 'node:child_process';
import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { PassThrough, Writable } from 'node:stream';
import { expect, test } from 'vitest';
import { writeOutput } from '../../dist/store/output.js';
import { scratchFolder } from '../scratch-folder.js';

const writeNew = (write) => write(Buffer.from('new'));
const posixTest = test.skipIf(process.platform === 'win32');

posixTest('a file is private and nameless until it is complete', async () => {
  const path = scratchFolder();
  const result = await writeOutput(path('out'), { mode: 0o644 }, async (write) => {
    await writeNew(write);
    const [temporary] = readdirSync(path());
    expect(temporary).not.toBe('out');
    return statSync(path(temporary)).mode & 0o777;
  });
  expect(result).toBe(0o600);
  expect(readdirSync(path())).toEqual(['out']);
  expect(readFileSync(path('out'), 'utf8')).toBe('new');
  expect(statSync(path('out')).mode & 0o777).toBe(0o644);
});

test('an existing file is replaced only on request', async () => {
  const path = scratchFolder()('out');
  writeFileSync(path, 'old');
  await expect(writeOutput(path, {}, expect.unreachable)).rejects.toThrow(/already exists/);
  await writeOutput(path, { overwrite: true }, writeNew);
  expect(readFileSync(path, 'utf8')).toBe('new');
});

test('a file that appears meanwhile is kept', async () => {
  const path = scratchFolder();
  await expect(writeOutput(path('out'), {}, async () => writeFileSync(path('out'), 'rival'))).rejects.toThrow(/exists/);
  expect(readFileSync(path('out'), 'utf8')).toBe('rival');
  expect(readdirSync(path())).toEqual(['out']);
});

test('a failure, an abort and an exit each leave nothing', async () => {
  const path = scratchFolder();
  await expect(writeOutput(path('out'), {}, () => Promise.reject(new Error('failed')))).rejects.toThrow('failed');

  const controller = new AbortController();
  const aborted = writeOutput(path('out'), { signal: controller.signal }, async () => controller.abort());
  await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });

  const module = new URL('../../dist/store/output.js', import.meta.url);
  const script = `import('${module}').then((m) => m.writeOutput('out', {}, () => process.exit(7)))`;
  expect(spawnSync(process.execPath, ['-e', script], { cwd: path() }).status).toBe(7);
  expect(readdirSync(path())).toEqual([]);
});

posixTest('named pipes and symbolic links are written through, not replaced', async () => {
  const path = scratchFolder();
  execFileSync('mkfifo', [path('pipe')]);
  const [text] = await Promise.all([readFile(path('pipe'), 'utf8'), writeOutput(path('pipe'), {}, writeNew)]);
  expect([text, statSync(path('pipe')).isFIFO()]).toEqual(['new', true]);

  writeFileSync(path('real'), 'old');
  symlinkSync('real', path('link'));
  await writeOutput(path('link'), { overwrite: true }, writeNew);
  expect([readFileSync(path('real'), 'utf8'), lstatSync(path('link')).isSymbolicLink()]).toEqual(['new', true]);
});

test('a stream stays open, and keeps its bytes when the writer reuses them', async () => {
  const stream = new PassThrough();
  await writeOutput(stream, {}, async (write) => {
    const bytes = Buffer.from('ab');
    await write(bytes);
    await write(bytes.fill('c'));
  });
  expect([stream.read().toString(), stream.writableEnded]).toEqual(['abcc', false]);
});

test("a stream's error is put in plain words", async () => {
  const full = new Writable({
    write: (_chunk, _encoding, done) => done(Object.assign(new Error(), { code: 'ENOSPC' })),
  });
  await expect(writeOutput(full, {}, writeNew)).rejects.toThrow(/the disk is full/);
});
