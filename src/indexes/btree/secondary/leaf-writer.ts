// A leaf:
//
//   | 0 | list coding: u8 | slot bytes: u8 | id bytes: u8 | id base: u48 | patterns, if any | keys: uint | groups: uint |
//   | for each group: its first key, and where its prefix ends | for every 16th key: where its entry starts |
//   | prefixes | entries |
//
// An entry:
//
//   | 2 × suffix length + (1 if it has several ids): uint | suffix | first id | ids: uint | size: uint | coded ids |
//
// With one id it ends after that id. Plain lists leave out their size.
import { ByteWriter } from '../../../bytes/writer.js';
import { writeFixed } from '../tree/sizes.js';
import { BASE_BYTES, coveringGroups, KEYS_PER_SLOT, type LeafContent } from './leaf-layout.js';

function writeText(out: ByteWriter, text: string, start: number, end: number): void {
  for (let at = start; at < end; at++) out.byte(text.charCodeAt(at));
}

export function encodeLeaf({ postings, layout }: LeafContent): Buffer {
  const { keys, ids, ends } = postings;
  const { frame, coding, groups, slotBytes } = layout;
  const [out, prefixes, entries] = [new ByteWriter(), new ByteWriter(), new ByteWriter()];
  writeFixed(out.byte(0).byte(coding.tag).byte(slotBytes).byte(frame.width), frame.base, BASE_BYTES);
  out.raw(coding.parameters).uint(keys.length).uint(groups.length);
  for (const { start, length } of groups) {
    writeText(prefixes, keys[start], 0, length);
    writeFixed(out, start, slotBytes);
    writeFixed(out, prefixes.length, slotBytes);
  }
  for (const group of coveringGroups(groups, keys.length)) {
    for (let key = group.start; key < group.end; key++) {
      const [start, end] = [postings.startOf(key), ends[key]];
      if (key % KEYS_PER_SLOT === 0) writeFixed(out, entries.length, slotBytes);
      entries.uint(2 * (keys[key].length - group.length) + Number(end - start > 1));
      writeText(entries, keys[key], group.length, keys[key].length);
      writeFixed(entries, ids[start] - frame.base, frame.width);
      if (end - start === 1) continue;
      entries.uint(end - start);
      if (coding.idBytes === undefined) entries.uint(coding.size(ids, start, end));
      coding.write(entries, ids, start, end);
    }
  }
  return out.raw(prefixes.finish()).raw(entries.finish()).finish();
}
