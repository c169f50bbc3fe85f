import { ByteWriter } from '../../bytes/writer.js';
import { checkStored } from '../../errors.js';

/** Packs codes of up to 24 bits, highest bit first. */
export class BitWriter {
  private readonly bytes = new ByteWriter();
  private pending = 0;
  private pendingBits = 0;

  write(code: number, width: number): void {
    this.pending = (this.pending << width) | code;
    for (this.pendingBits += width; this.pendingBits >= 8; this.pendingBits -= 8) {
      this.bytes.byte((this.pending >>> (this.pendingBits - 8)) & 255);
    }
  }

  finish(): Uint8Array {
    this.write(0, 7);
    return this.bytes.finish();
  }
}

export class BitReader {
  private readonly bytes: Uint8Array;
  private position = 0;
  private pending = 0;
  private pendingBits = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  read(width: number): number {
    for (; this.pendingBits < width; this.pendingBits += 8) {
      checkStored(this.position < this.bytes.length, 'a coded column ends early');
      this.pending = (this.pending << 8) | this.bytes[this.position++];
    }
    this.pendingBits -= width;
    return (this.pending >>> this.pendingBits) & ((1 << width) - 1);
  }
}
