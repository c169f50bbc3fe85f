import type { MessagePort } from 'node:worker_threads';
import type { FrcErrorKind } from '../../errors.js';
import type { Table } from '../../types.js';

type TableMethod =
  'row' | 'field' | 'get' | 'rowAt' | 'find' | 'scan' | 'extract' | 'pages' | 'info' | 'indexes' | 'verify';

export type TableState = Pick<Table, 'stats' | 'notices'>;
export type TableShape = Pick<
  Table,
  'rowCount' | 'pageCount' | 'columns' | 'originalExtension' | 'originalFormat' | 'originalBytes'
>;

/** A method that gives an iterable answers with its call's id, which `next` and `return` then take. */
export interface Call {
  id: number;
  method: TableMethod | 'open' | 'next' | 'return';
  args: unknown[];
  blocking?: boolean;
}

export interface Outcome {
  id: number;
  value?: unknown;
  failure?: Error;
  kind?: FrcErrorKind;
  state?: TableState;
  /** The call goes on. */
  progress?: number;
}

/** For answering a caller that sleeps. */
export interface HostLink {
  port: MessagePort;
  answered: Int32Array;
}
