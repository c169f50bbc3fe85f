import { CASTS } from './casts.js';
import { DATE_FUNCTIONS } from './dates.js';
import type { Definition } from './definition.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { TEXT_FUNCTIONS } from './texts.js';

/** A name that is not one word stands for a form of syntax, and cannot be called. */
export const FUNCTIONS: Record<string, Definition> = Object.assign(
  Object.create(null),
  TEXT_FUNCTIONS,
  NUMBER_FUNCTIONS,
  DATE_FUNCTIONS,
  CASTS,
);
