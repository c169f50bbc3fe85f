// Reads are synchronous, so a reader posts its request to the fetching thread and sleeps on shared memory.
//
//   a reply:  | state: i32 | length: i32 | the bytes that were asked for, or JSON |
import type { FrcErrorKind } from '../../errors.js';
import type { BlockPlace } from '../block.js';

export interface Patience {
  /** In milliseconds. */
  timeout: number;
  retries: number;
}

/** One version of a remote file. It is plain data, so any thread can read through it. */
export interface RemoteFile extends Patience {
  /** Tells its cached bytes from those of any other opening. */
  id: string;
  address: string;
  size: number;
  etag?: string;
  modified?: string;
}

export type FetchRequest =
  | { kind: 'open'; address: string; patience: Patience }
  | { kind: 'read'; file: RemoteFile; place: BlockPlace }
  | { kind: 'expect'; file: RemoteFile; places: BlockPlace[] };

export interface Failure {
  kind: FrcErrorKind;
  message: string;
}

export interface FetcherLink {
  channel: string;
  /** Counts up once the fetching thread listens, and then every second. */
  pulse: Int32Array;
}

export const STATE = { waiting: 0, done: 1, failed: 2 };
export const MAX_REPLY_BYTES = 1024 * 1024;
const HEAD_BYTES = 8;

export function createReply(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEAD_BYTES + MAX_REPLY_BYTES);
}

export function viewReply(reply: SharedArrayBuffer): { head: Int32Array; body: Buffer } {
  return { head: new Int32Array(reply, 0, 2), body: Buffer.from(reply, HEAD_BYTES) };
}
