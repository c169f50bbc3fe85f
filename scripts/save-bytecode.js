// Runs the common commands from the bundle, and saves the bytecode of every function that they reached.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import launcher from '../dist/launch.cjs';

const folder = mkdtempSync(join(tmpdir(), 'frc-'));
const packed = join(folder, 'sales.frpage');
const script = launcher.compile();
try {
  for (const args of [
    ['compress', '-q', 'fixtures/sales.csv', '-o', packed],
    ['decompress', '-q', packed],
    ['get', packed, '--row', '1234'],
  ]) {
    process.argv.splice(2, Infinity, ...args);
    await (await launcher.launch('cli/main.js', script)).finished;
  }
} finally {
  rmSync(folder, { recursive: true });
}
writeFileSync(launcher.BYTECODE, script.createCachedData());
