import { type BigIntStats, fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { findParts, isDataset, listName } from '../store/parts.js';
import { usageError } from './failure.js';

export const STANDARD_STREAM = '-';
export const EXTENSION = '.frpage';
// As the shell's <(...) gives. No output belongs beside such a name.
const DESCRIPTOR_PATH = /^\/(dev\/stdin|(dev|proc\/\w+)\/fd\/\d+)$/;

export interface OutputFlags {
  output?: string;
  stdout?: boolean;
  force?: boolean;
  quiet?: boolean;
}

export interface Job {
  input: string;
  output: string;
}

/** Fit to show: a link's secrets are left out. */
export const inputName = (input: string | readonly string[]) =>
  listName([input].flat().map((one) => (one === STANDARD_STREAM ? 'standard input' : one)));
export const outputName = (output: string) => (output === STANDARD_STREAM ? 'standard output' : output);

/** The output that the command line names for `input`, if it does. Standard input goes to standard output. */
export function chosenOutput(input: string, { output, stdout }: OutputFlags): string | undefined {
  if (output === '') throw usageError('the name after -o is empty');
  const nameless = input === STANDARD_STREAM || DESCRIPTOR_PATH.test(input);
  return output ?? (stdout || nameless ? STANDARD_STREAM : undefined);
}

/** Refuses, before any work, jobs that would write over each other or over an input. */
export function checkJobs(jobs: readonly Job[]): void {
  const inputs = new Map(jobs.flatMap(({ input }) => filesOf(input)).map((file) => [fileIdentity(file, 0), file]));
  const writers = new Map<string, string>();
  for (const { input, output } of jobs) {
    const identity = fileIdentity(output, 1);
    const overwritten = identity && inputs.get(identity);
    if (overwritten) {
      throw usageError(`${inputName(overwritten)} is both an input and an output; name another output`);
    }
    if (output === STANDARD_STREAM) continue;
    const place = identity ?? canonicalPath(output);
    const rival = writers.get(place);
    if (rival !== undefined) {
      throw usageError(
        `${inputName(rival)} and ${inputName(input)} would both be written to ${output}; run them one by one, each with -o`,
      );
    }
    writers.set(place, input);
  }
}

/** The status of a regular file; `-` means the given descriptor. Other failures show when the file is opened. */
export function regularFile(path: string, descriptor = 0): BigIntStats | undefined {
  try {
    const stats = path === STANDARD_STREAM ? fstatSync(descriptor, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

export function isPipe(path: string): boolean {
  try {
    return statSync(path).isFIFO();
  } catch {
    return false;
  }
}

/** A dataset that cannot be listed fails when it is opened. */
function filesOf(input: string): string[] {
  try {
    return isDataset(input) ? findParts(input).parts.map(({ name }) => name) : [input];
  } catch {
    return [];
  }
}

function fileIdentity(path: string, descriptor: number): string | undefined {
  const stats = regularFile(path, descriptor);
  return stats && `${stats.dev}:${stats.ino}`;
}

function canonicalPath(path: string): string {
  try {
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return resolve(path);
  }
}
