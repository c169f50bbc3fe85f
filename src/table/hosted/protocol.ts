import type { MessagePort } from 'node:worker_threads';
import type { FrcErrorKind } from '../../errors.js';

/** What a module gives the host: the object whose methods are called, and what the caller may read without asking. */
export interface Hosted<Shape, State> {
  subject: object;
  shape: Shape;
  /** Sent with every answer. */
  state(): State;
}

export type Action =
  | { kind: 'open'; module: string; args: unknown[] }
  /** A method that gives an iterable answers with its call's id. One that `reports` takes `{ onProgress }`. */
  | { kind: 'call'; method: string; args: unknown[]; reports?: boolean }
  | { kind: 'next' | 'return'; iterator: number };

export interface Call {
  id: number;
  action: Action;
  blocking: boolean;
}

export interface Outcome {
  id: number;
  value?: unknown;
  failure?: Error;
  kind?: FrcErrorKind;
  state?: unknown;
  /** The call goes on. */
  progress?: number;
}

/** For answering a caller that sleeps. */
export interface HostLink {
  port: MessagePort;
  answered: Int32Array;
}
