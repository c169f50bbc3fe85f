// What npm start shows: the main job on the bundled sample, in a folder that is removed afterwards.
import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withTemporaryFolder } from '../dist/store/temporary-folder.js';

const FRC = fileURLToPath(new URL('../bin/frc.js', import.meta.url));
const SAMPLE = new URL('../fixtures/sales.csv', import.meta.url);
const STEPS = [
  'compress sales.csv',
  'info sales.frpage',
  'get sales.frpage --page 12 --slot 3',
  'extract sales.frpage --rows 1000:1005 --columns ordered_at,city,product,total --format table',
  'bench --vs-gzip sales.csv',
  'decompress sales.frpage -o restored.csv',
];

await withTemporaryFolder(async (folder) => {
  console.log('frc on sales.csv, a generated table of orders:');
  copyFileSync(SAMPLE, join(folder, 'sales.csv'));
  for (const step of STEPS) {
    console.log(`\n$ frc ${step}`);
    const { status } = spawnSync(process.execPath, [FRC, ...step.split(' ')], { cwd: folder, stdio: 'inherit' });
    if (status !== 0) process.exit(1);
  }
  if (!readFileSync(join(folder, 'restored.csv')).equals(readFileSync(SAMPLE))) {
    throw new Error('restored.csv differs from sales.csv');
  }
  console.log('restored.csv equals sales.csv, byte for byte.');
  console.log('\nTry your own table: node bin/frc.js compress FILE (npm install -g . gives the frc command).');
});
