import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { transactOn } from '../../dist/edit/transact.js';
import { runTransaction } from '../../dist/edit/transaction.js';
import { append, createIndex, deleteRows, open, transaction, update, vacuum } from '../../dist/index.js';
import { extracted } from '../support/files.js';
import { seeded, times } from '../support/random.js';
import { expectRefusal, fileOf, textIn, withSound } from './files.js';

const OLD = `id,name\n${times(50, (id) => `${id},n${id % 7}\n`).join('')}`;
const NEW = `${OLD.replace('3,n3\n', '3,three\n')}50,last\n`;

async function change(file) {
  await file.update({ set: { name: 'three' }, key: { id: 3 } });
  await file.append([{ id: 50, name: 'last' }]);
}

function applied(image, { offset, bytes, length }) {
  const size = bytes ? Math.max(image.length, offset + bytes.length) : length;
  const next = Buffer.concat([image], size);
  if (bytes) next.set(bytes, offset);
  return next;
}

/** A disk in memory that fails at one of its calls. It knows what is synced, and so what a power cut could leave. */
class Disk {
  name = 'disk';
  calls = 0;
  unsynced = [];

  /** `dead` says that all calls after the failed one fail too. */
  constructor(image, { failAt = -1, torn = false, dead = false } = {}) {
    Object.assign(this, { image, synced: image, size: image.length, failAt, torn, dead });
  }

  measure = () => this.image.length;
  read = (offset, target) => target.set(this.image.subarray(offset, offset + target.length));
  close() {}

  step(operation) {
    const call = this.calls++;
    const fails = call === this.failAt || (this.dead && call > this.failAt);
    const part = call === this.failAt && this.torn && operation?.bytes;
    const done = fails ? part && { ...operation, bytes: part.subarray(0, part.length >> 1) } : operation;
    if (done) [this.image] = [applied(this.image, done), this.unsynced.push(done)];
    if (fails) throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  }

  write = (offset, bytes) => this.step({ offset, bytes: Buffer.from(bytes) });
  truncate = (length) => this.step({ length });
  sync() {
    this.step();
    [this.synced, this.unsynced] = [this.image, []];
  }

  /** Some of the unsynced writes, in any order, and each maybe torn at either end. */
  afterPowerCut(random) {
    const share = random.pick([0.2, 0.5, 0.9]);
    const survivors = this.unsynced.filter(() => random() < share).map((operation) => [random(), operation]);
    return survivors
      .sort(([a], [b]) => a - b)
      .reduce((image, [, operation]) => {
        if (!operation.bytes || random() < 0.7) return applied(image, operation);
        const [from, to] = times(2, () => random.below(operation.bytes.length + 1)).sort((a, b) => a - b);
        return applied(image, { offset: operation.offset + from, bytes: operation.bytes.subarray(from, to) });
      }, this.synced);
  }
}

const runOn = (disk, work = change) => transactOn(disk, {}, (editor) => runTransaction(editor, work));

const known = new Map();

async function stateOf(image) {
  const bytes = image.toString('latin1');
  known.set(bytes, known.get(bytes) ?? (await readState(image)));
  return known.get(bytes);
}

async function readState(image) {
  const table = await open(image);
  // A slot that was torn is told of, and the other one serves.
  expect((await table.verify()).problems.filter((problem) => !problem.includes('commit slot'))).toEqual([]);
  return (await extracted(table)).toString();
}

describe.each(['a fresh file', 'one with an index'])('in %s', (start) => {
  const imageOf = async () => {
    const path = await fileOf(OLD);
    if (start !== 'a fresh file') await createIndex(path, { key: ['name'], kind: 'btree' });
    return readFileSync(path);
  };

  test.each([{}, { torn: true }, { dead: true }, { torn: true, dead: true }])(
    'each write and sync may fail, %j, and the file has the old rows or the new',
    async (fault) => {
      const [image, random, states] = [await imageOf(), seeded(1), new Set()];
      const whole = new Disk(image);
      await runOn(whole);
      for (let failAt = 0; failAt < whole.calls; failAt++) {
        const disk = new Disk(image, { ...fault, failAt });
        const error = await runOn(disk).catch((failure) => failure);
        const allowed = error === undefined ? [NEW] : /with or without/.test(error.message) ? [OLD, NEW] : [OLD];
        if (error) expect(error.message).toMatch(/^disk: the disk is full/);
        for (const left of [disk.image, disk.synced, ...times(3, () => disk.afterPowerCut(random))]) {
          const state = await stateOf(left);
          expect(allowed, `call ${failAt}`).toContain(state);
          states.add(state);
        }
        if (!fault.dead || !fault.torn) continue;
        const next = new Disk(disk.afterPowerCut(random));
        const before = await stateOf(next.image);
        await runOn(next, (file) => file.append([{ id: 51, name: 'more' }]));
        expect(await textIn(next.image)).toBe(`${before}51,more\n`);
      }
      expect(states.size).toBe(2);
    },
  );
});

describe('a transaction', () => {
  test('that throws, or is aborted, changes nothing', async () => {
    const path = await fileOf(OLD);
    await expectRefusal(
      path,
      () => transaction(path, (file) => change(file).then(() => Promise.reject(new Error('no')))),
      'no',
    );
    const stop = new AbortController();
    const work = (file) => change(file).then(() => stop.abort(new Error('stopped')));
    await expectRefusal(path, () => transaction(path, work, { signal: stop.signal }), 'stopped');
  });

  test('goes on after a call that fails, and takes no call once it has ended', async () => {
    const path = await fileOf(OLD);
    const ended = await transaction(path, async (file) => {
      await change(file);
      const late = [...times(200_001, (id) => ({ id })), { id: 'x' }];
      await expect(file.append(late)).rejects.toThrow(`${path}: new row 200001`);
      await expect(file.delete({ where: 'nome = 1' })).rejects.toThrow(/no column "nome"/);
      return file;
    });
    await expect(ended.delete({ all: true })).rejects.toThrow(/has ended/);
    expect(await textIn(path)).toBe(NEW);
  });

  test('needs a condition, or all', async () => {
    const path = await fileOf(OLD);
    await expectRefusal(path, () => deleteRows(path, {}), /needs a condition/);
    await expectRefusal(path, () => update(path, { set: { id: 1 }, key: {} }), /needs a condition/);
    await expectRefusal(path, () => deleteRows(path, { key: { id: undefined } }), /the value must be/);
    await expectRefusal(path, () => deleteRows(path, { where: 'id = 1', all: true }), /not both/);
  });
});

describe('beside a writer', () => {
  test('a reader keeps the state that it opened, through a vacuum too', async () => {
    const path = await fileOf(OLD);
    const first = await open(path);
    const second = await transaction(path, (file) => change(file).then(() => open(path)));
    const third = await open(path);
    await deleteRows(path, { where: 'id < 40' });
    await vacuum(path);
    const tables = [first, second, third];
    expect((await Promise.all(tables.map((table) => extracted(table)))).map(String)).toEqual([OLD, OLD, NEW]);
    for (const table of tables) await table.close();
  });

  test('a second one waits, or fails clearly', async () => {
    const path = await fileOf(OLD);
    await transaction(path, () => expect(append(path, [], { wait: 0 })).rejects.toMatchObject({ kind: 'busy' }));
    await Promise.all(times(8, (id) => (id % 3 === 1 ? vacuum(path) : append(path, [{ id }]))));
    expect(await withSound(path, (table) => table.rowCount)).toBe(55);
  });

  test("a dead one's lock clears itself, and its work is gone", async () => {
    const path = await fileOf(OLD);
    const script = `const { transaction } = await import(process.argv[1]);
      await transaction(process.argv[2], async (file) => {
        await file.delete({ all: true });
        await new Promise(() => setInterval(console.log, 10));
      });`;
    const library = new URL('../../dist/index.js', import.meta.url).href;
    const child = spawn(process.execPath, ['--input-type=module', '-e', script, library, path]);
    await once(child.stdout, 'data');
    await expect(transaction(path, change, { wait: 0 })).rejects.toThrow(/another writer/);
    child.kill('SIGKILL');
    await once(child, 'exit');
    await transaction(path, change, { wait: 0 });
    expect(await textIn(path)).toBe(NEW);
  });
});

test('vacuum keeps permissions, links and indexes, and leaves nothing behind', async () => {
  const path = await fileOf(OLD);
  await createIndex(path, { key: ['name'], kind: 'bitmap', name: 'by name' });
  await transaction(path, change);
  chmodSync(path, 0o640);
  symlinkSync(path, `${path}.link`);
  await vacuum(`${path}.link`);
  expect(statSync(path).mode & 0o777).toBe(0o640);
  expect(readdirSync(dirname(path), { withFileTypes: true }).map((entry) => entry.isSymbolicLink())).toEqual([
    false,
    true,
  ]);
  expect(await withSound(path, (table) => table.indexes())).toMatchObject([{ name: 'by name', kind: 'bitmap' }]);
  expect(await textIn(path)).toBe(NEW);
});
