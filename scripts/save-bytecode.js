// Runs the common commands from the bundle, and saves the bytecode of every function that they reached.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import launcher from '../dist/launch.cjs';

// A build can write here, though perhaps not in the system's temporary folder.
const folder = mkdtempSync(join(dirname(launcher.BYTECODE), 'warm-up-'));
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
