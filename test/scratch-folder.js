import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** Makes an empty folder that lasts for the current test. Returns a function that gives paths inside it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'frc-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (name = '') => join(folder, name);
}
