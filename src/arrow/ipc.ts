// The framing of Arrow's IPC formats:
//
//   stream:   | schema message | dictionary and batch messages | 0xFFFFFFFF | 0: i32 |
//   message:  | 0xFFFFFFFF | metadata length: i32 | metadata, padded to 8 bytes | body |
//   file:     | ARROW1, padded to 8 bytes | stream | footer | footer length: i32 | ARROW1 |
export const MAGIC = 'ARROW1';
export const CONTINUATION = -1;
export const MESSAGE = { schema: 1, dictionary: 2, batch: 3 };
export const VERSION = { v4: 3, v5: 4 };
/** A string view takes 16 bytes, and holds up to 12 of the string itself. */
export const VIEW = { bytes: 16, inline: 12 };
