/** A kind's position is its id on disk and in the kernels, and is permanent. */
export const SLOT_KINDS = ['decimal', 'lower-hex', 'upper-hex'] as const;
export type SlotKind = (typeof SLOT_KINDS)[number];

export const MAX_PATTERNS = 32;
export const MAX_SLOTS = 16;
/** The most literal text in one pattern. */
export const MAX_LITERAL_BYTES = 512;
/** The most digits that one integer takes. Longer runs are cut into limbs of this size. */
export const LIMB_DIGITS: Record<SlotKind, number> = { decimal: 18, 'lower-hex': 16, 'upper-hex': 16 };

export interface Slot {
  /** The literal text before the number, with one character per byte. */
  readonly prefix: string;
  readonly kind: SlotKind;
  /** A decimal is padded with zeros to at least this many digits. A hex number has exactly this many. */
  readonly width: number;
}

/** Literal text with numbers in it. One without slots is a constant. */
export interface Pattern {
  readonly slots: readonly Slot[];
  /** The literal text after the last number. */
  readonly suffix: string;
}

export function literalText({ slots, suffix }: Pattern): string {
  return slots.map((slot) => slot.prefix).join('') + suffix;
}
