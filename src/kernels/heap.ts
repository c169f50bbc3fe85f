import { readFileSync } from 'node:fs';
import { FrcError } from '../errors.js';
import type { Kernels } from './exports.js';

/** A byte address in a heap. */
export type Address = number;

/** Kernels move whole vectors, so they may read or write this far past the end of an allocation's contents. */
export const SLACK = 64;
const MAX_ALLOCATION = 2 ** 30 - 2 * SLACK;

let compiled: WebAssembly.Module | undefined;

export function kernelModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readFileSync(new URL('./kernels.wasm', import.meta.url)));
  return compiled;
}

/** One instance of the kernels with its memory. Any allocation may replace the views: never keep one across it. */
export class Heap {
  readonly kernels: Kernels;
  u8!: Buffer;
  u16!: Uint16Array;
  i32!: Int32Array;
  u32!: Uint32Array;
  i64!: BigInt64Array;
  f64!: Float64Array;

  /** The heaps that share its memory, and itself. */
  private readonly family: Set<Heap>;
  private readonly owned: Set<Address> | undefined;

  /** Given another heap, it is a tenant: it shares that one's memory, and `vacate` gives back all that it took. */
  constructor(source: WebAssembly.Module | Heap = kernelModule()) {
    const isTenant = source instanceof Heap;
    this.kernels = isTenant ? source.kernels : (new WebAssembly.Instance(source).exports as unknown as Kernels);
    this.family = (isTenant ? source.family : new Set<Heap>()).add(this);
    this.owned = isTenant ? new Set() : undefined;
    this.refreshViews();
  }

  /** Returns 16-byte aligned memory with unspecified contents. */
  allocate(bytes: number): Address {
    let address = 0;
    try {
      if (bytes >= 0 && bytes <= MAX_ALLOCATION) address = this.kernels.allocate(bytes + SLACK);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    }
    if (this.u8.length === 0) for (const heap of this.family) heap.refreshViews();
    if (address === 0) throw new FrcError('limit', `out of working memory: cannot allocate ${bytes} bytes`);
    this.owned?.add(address);
    return address;
  }

  release(address: Address): void {
    if (this.owned?.delete(address) !== false) this.kernels.release(address);
  }

  /** A tenant must not be used afterwards. */
  vacate(): void {
    for (const address of this.owned ?? []) this.release(address);
    this.family.delete(this);
  }

  /** A view that is valid until the next allocation. */
  view(address: Address, length: number): Buffer {
    return this.u8.subarray(address, address + length);
  }

  /** A copy that owns its buffer, so it can move to another thread. */
  copyOut(address: Address, length: number): Uint8Array {
    return new Uint8Array(this.view(address, length));
  }

  private refreshViews(): void {
    const { buffer } = this.kernels.memory;
    this.u8 = Buffer.from(buffer);
    this.u16 = new Uint16Array(buffer);
    this.i32 = new Int32Array(buffer);
    this.u32 = new Uint32Array(buffer);
    this.i64 = new BigInt64Array(buffer);
    this.f64 = new Float64Array(buffer);
  }
}
