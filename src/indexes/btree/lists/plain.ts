import { readFixed, writeFixed } from '../tree/sizes.js';
import { type IdFrame, LIST_TAGS, type ListCoding, NO_PARAMETERS } from './coding.js';

/** Every id whole. */
export function plainCoding({ base, width }: IdFrame): ListCoding {
  return {
    tag: LIST_TAGS.plain,
    parameters: NO_PARAMETERS,
    idBytes: width,
    size: (_, start, end) => (end - start - 1) * width,
    write(out, ids, start, end) {
      for (let at = start + 1; at < end; at++) writeFixed(out, ids[at] - base, width);
    },
    read({ bytes, start, end }, ids) {
      for (let at = start; at < end; at += width) ids.push(base + readFixed(bytes, at, width));
    },
  };
}
