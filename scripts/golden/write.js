// Writes the golden files that are missing, each with its record. One that exists is never written again.
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { digestOf, inFolder } from '../../test/golden/records.js';
import { CASES } from './cases.js';

mkdirSync(inFolder(''), { recursive: true });
let kept = 0;
for (const [name, write] of Object.entries(CASES)) {
  const [file, record] = [inFolder(`${name}.frpage`), inFolder(`${name}.json`)];
  if (existsSync(file) || existsSync(record)) {
    kept++;
    continue;
  }
  const holds = await write(file);
  const json = JSON.stringify({ file: digestOf(file), ...holds }, null, 2);
  writeFileSync(record, `${json.replace(/\[[\d\s,]+\]/g, (ids) => ids.replace(/\s/g, ''))}\n`);
  console.log(`wrote ${name}.frpage`);
}
if (kept > 0) console.log(`${kept} files exist already, and are not overwritten`);
