import { spawn, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { scratchFolder } from '../scratch-folder.js';

export const FRC = fileURLToPath(new URL('../../bin/frc.js', import.meta.url));
export const SAMPLE = readFileSync(new URL('../../fixtures/sales.csv', import.meta.url));
export const SMALL = 'id,name,price\n1,"Lee, Ann",9.50\n2,Bob,\n3,Cy,12.00\n';

// Makes the standard streams claim to be a terminal, which needs no pseudo-terminal.
const AS_TERMINAL = 'data:text/javascript,for (const s of [process.stdout, process.stderr]) s.isTTY = true';

/** A folder that holds `files`, with ways to run frc in it. A command is a string of words, or an array. */
export function workspace(files = {}) {
  const path = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);
  const words = (command) => (Array.isArray(command) ? command : command.split(' '));
  const settings = (env) => ({ cwd: path(), env: { PATH: process.env.PATH, TMPDIR: path(), ...env } });

  function frc(command, { input, terminal, env } = {}) {
    const args = [...(terminal ? ['--import', AS_TERMINAL] : []), FRC, ...words(command)];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      ...settings(env),
      input,
      maxBuffer: 1 << 26,
    });
    return { status, bytes: stdout, out: stdout.toString(), err: stderr.toString() };
  }

  return {
    path,
    frc,
    list: () => readdirSync(path()).sort(),
    read: (name) => readFileSync(path(name), 'utf8'),
    start: (command) => spawn(process.execPath, [FRC, ...words(command)], settings()),
    /** Runs a command that must succeed, and gives its standard output. */
    ok(command, options) {
      const { status, out, err } = frc(command, options);
      expect(status, err).toBe(0);
      return out;
    },
    /** Runs a command that must fail with `code` and one line, and gives that line. */
    fails(code, command, options) {
      const { status, out, err } = frc(command, options);
      expect({ status, out, err }).toEqual({ status: code, out: '', err: expect.stringMatching(/^frc: .+\n$/) });
      return err;
    },
  };
}

/** A workspace in which `t.csv` is already compressed to `t.frpage`. */
export function packedWorkspace(text = SMALL) {
  const space = workspace({ 't.csv': text });
  space.ok('compress t.csv');
  return space;
}
