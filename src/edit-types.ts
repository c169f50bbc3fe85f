export interface EditOptions {
  /** How many milliseconds to wait for another writer; 30,000 by default. */
  wait?: number;
  /** Bytes of memory for sorting, 512 MiB by default; the rest goes through temporary files. */
  memory?: number;
  signal?: AbortSignal;
}
