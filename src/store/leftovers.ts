import { rmSync } from 'node:fs';

const paths = new Set<string>();

/** Removes every temporary file and folder in use. Signal handlers call it, as a signal skips the exit event. */
export function removeLeftovers(): void {
  for (const path of paths) remove(path);
}

/** Has `path` removed when the process exits. The returned function removes it at once. */
export function trackLeftover(path: string): () => void {
  if (paths.size === 0) process.on('exit', removeLeftovers);
  paths.add(path);
  return () => remove(path);
}

function remove(path: string): void {
  paths.delete(path);
  if (paths.size === 0) process.off('exit', removeLeftovers);
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // The failure that led here is the one worth reporting.
  }
}
