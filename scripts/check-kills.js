// Kills a writer at random moments, and checks that the file always has the rows of one whole commit.
//
//   node scripts/check-kills.js [KILLS] [SEED]
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { compress, createIndex, open, transaction, vacuum } from '../dist/index.js';
import { extracted } from '../test/support/files.js';
import { seeded, times } from '../test/support/random.js';

const [ROWS, STEP] = [2000, 40];

/** Commit `version` drops the first rows, adds as many, and marks every fifth. */
function textAt(version) {
  const rows = times(ROWS, (row) => row + STEP * version).map(
    (id) => `${id},k${id % 17},${id % 5 === 0 ? version : 0}\n`,
  );
  return `id,kind,version\n${rows.join('')}`;
}

async function writeForever(path, first) {
  for (let version = first; ; version++) {
    await transaction(
      path,
      async (file) => {
        const ids = times(STEP, (row) => ROWS + STEP * (version - 1) + row);
        await file.append(ids.map((id) => ({ id, kind: `k${id % 17}`, version: 0 })));
        await file.delete({ where: `id < ${STEP * version}` });
        await file.update({ set: { version }, where: 'id % 5 = 0' });
      },
      { wait: 0 },
    );
    writeSync(1, `${version}\n`);
    if (version % 4 === 0) await vacuum(path, { threads: 1, wait: 0 });
  }
}

/** Lets one commit through, and kills the writer within about as long again. Returns the last that it confirmed. */
async function killWriter(path, version, random) {
  const child = spawn(process.execPath, [fileURLToPath(import.meta.url), '--write', path, version + 1], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [started, closed] = [performance.now(), once(child, 'close')];
  let said = '';
  child.stdout.on('data', (chunk) => {
    said += chunk;
  });
  await Promise.race([once(child.stdout, 'data'), closed]);
  await sleep(random() * (performance.now() - started));
  child.kill('SIGKILL');
  assert.equal((await closed)[1], 'SIGKILL', 'the writer failed by itself');
  return Number(said.trim().split('\n').at(-1));
}

async function check(kills, seed) {
  const folder = mkdtempSync(join(tmpdir(), 'frc-kills-'));
  const [path, random] = [join(folder, 't.frpage'), seeded(seed)];
  const seen = { uncommitted: 0, unconfirmed: 0, vacuuming: 0 };
  try {
    await compress(Buffer.from(textAt(0)), path, { key: ['kind'], order: 'btree', pageSize: 1024 });
    await createIndex(path, { key: ['id'], kind: 'btree' });
    for (let kill = 0, version = 0; kill < kills; kill++) {
      const confirmed = await killWriter(path, version, random);
      const table = await open(path);
      version = table.rowSync(0).version;
      assert.ok(
        [confirmed, confirmed + 1].includes(version),
        `commit ${confirmed} was confirmed, and ${version} found`,
      );
      assert.deepEqual((await table.verify()).problems, []);
      assert.equal((await extracted(table)).toString(), textAt(version));
      seen.uncommitted += statSync(path).size > (await table.info()).bytes;
      seen.unconfirmed += version > confirmed;
      seen.vacuuming +=
        version % 4 === 0 && statSync(join(folder, '.t.frpage.vacuum'), { throwIfNoEntry: false }) !== undefined;
      await table.close();
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log(`${kills} kills with seed ${seed}: the file had one whole commit after each.`);
  console.log(
    `${seen.uncommitted} left uncommitted blocks, ${seen.unconfirmed} an unconfirmed commit, and ${seen.vacuuming} half a vacuum.`,
  );
}

const [first = 200, second = 1, third] = process.argv.slice(2);
await (first === '--write' ? writeForever(second, Number(third)) : check(Number(first), Number(second)));
