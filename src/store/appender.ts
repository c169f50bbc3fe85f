// Adds blocks to a file, and commits them all or not at all.
//
// Nothing committed is overwritten. A commit syncs the new blocks, and then writes the new length into each of the
// head's two slots, with a sync between. So a crash spoils at most one slot, and the other names a whole state. At
// rest the two agree, so damage to one does not bring an old state back.
import { FrcError } from '../errors.js';
import { ioError } from '../io-error.js';
import { type AppendBlock, type BlockPlace, sealBlocks } from './block.js';
import type { Device } from './device.js';
import { type Commit, commitSlot, readCommit, SLOTS } from './envelope.js';
import { ParityWriter } from './parity.js';

export class Appender {
  /** Where the next block goes. */
  end: number;
  private readonly device: Device;
  private readonly last: Commit;
  private readonly parity: ParityWriter;
  private state: 'untouched' | 'writing' | 'settled' = 'untouched';

  constructor(device: Device) {
    this.device = device;
    this.last = readCommit(device);
    this.end = this.last.end;
    this.parity = new ParityWriter((bytes) => this.put(bytes), this.end);
  }

  readonly block: AppendBlock = (kind, payload) => this.append(sealBlocks([[kind, payload]]));

  /** Takes whole blocks. */
  append(blocks: Uint8Array): BlockPlace {
    return this.parity.add(blocks);
  }

  /** Appends a root block and the tail. */
  appendRoot(payload: Uint8Array): void {
    this.parity.addRoot(payload);
  }

  private put(bytes: Uint8Array): BlockPlace {
    const place = { offset: this.end, length: bytes.length };
    this.guard(() => {
      if (this.state === 'untouched') this.begin();
      this.device.write(place.offset, bytes);
    });
    this.end += bytes.length;
    return place;
  }

  /** Forgets what was appended after `end`. */
  rewind(end: number): void {
    this.end = end;
    this.parity.rewind(end);
  }

  /** The last bytes appended must be a root and a tail. */
  commit(): void {
    const { device, end } = this;
    if (end === this.last.end) return;
    this.guard(() => {
      if (device.measure() > end) device.truncate(end);
      device.sync();
    });
    // From here on a reader may see the new state, so its blocks must stay.
    this.state = 'settled';
    try {
      device.write(SLOTS[0], commitSlot(end));
      device.sync();
    } catch (error) {
      const { message } = ioError(error, device.name);
      throw new FrcError('io', `${message}; the file is whole, with or without this change`, { cause: error });
    }
    // The change is safe by now. If this copy is lost, the next writer makes it.
    attempt(() => device.write(SLOTS[1], commitSlot(end)));
  }

  /** Takes back whatever is not committed. That only tidies: readers overlook it anyway. */
  close(): void {
    if (this.state !== 'writing') return;
    this.state = 'settled';
    const { device, last } = this;
    attempt(() => {
      device.truncate(last.end);
      if (!last.slots.every((slot) => slot === 0)) return;
      for (const slot of SLOTS) {
        device.sync();
        device.write(slot, commitSlot(0));
      }
    });
  }

  /** Both slots must hold the present length before the file grows. The less trusty one is written first. */
  private begin(): void {
    const { device, last } = this;
    const order = (last.slots[1] ?? -1) < (last.slots[0] ?? -1) ? [1, 0] : [0, 1];
    for (const slot of order.filter((at) => last.slots[at] !== last.end)) {
      // The other slot may have been written by a process that died before it could sync.
      device.sync();
      device.write(SLOTS[slot], commitSlot(last.end));
      device.sync();
    }
    this.state = 'writing';
  }

  private guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      throw ioError(error, this.device.name);
    }
  }
}

function attempt(work: () => void): void {
  try {
    work();
  } catch {
    // The file is whole without it.
  }
}
