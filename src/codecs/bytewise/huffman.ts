import { ByteReader } from '../../bytes/reader.js';
import { ByteWriter } from '../../bytes/writer.js';
import { BitReader, BitWriter } from './bits.js';
import { countBytes, readFrequencies, writeFrequencies } from './frequencies.js';
import type { ByteCoder } from './offsets.js';

type Tree = number | [Tree, Tree];

function buildTree(frequencies: readonly number[]): Tree {
  const forest = frequencies.map((weight, byte) => ({ weight, tree: byte as Tree })).filter(({ weight }) => weight > 0);
  while (forest.length > 1) {
    const [zero, one] = forest.sort((a, b) => a.weight - b.weight).splice(0, 2);
    forest.push({ weight: zero.weight + one.weight, tree: [zero.tree, one.tree] });
  }
  return forest[0].tree;
}

function listCodes(root: Tree): { code: number; width: number }[] {
  const codes: { code: number; width: number }[] = [];
  const visit = (tree: Tree, code: number, width: number): void => {
    if (typeof tree === 'number') codes[tree] = { code, width };
    else for (const bit of [0, 1]) visit(tree[bit], 2 * code + bit, width + 1);
  };
  visit(root, 0, 0);
  return codes;
}

//   | frequencies | a code for each byte |
export const huffman: ByteCoder = {
  encode(plain) {
    const frequencies = countBytes(plain, 0, 1);
    const codes = listCodes(buildTree(frequencies));
    const bits = new BitWriter();
    for (const byte of plain) bits.write(codes[byte].code, codes[byte].width);
    const writer = new ByteWriter();
    writeFrequencies(writer, frequencies);
    return writer.raw(bits.finish()).finish();
  },

  decode(coded, length) {
    const reader = new ByteReader(coded);
    const root = buildTree(readFrequencies(reader));
    const bits = new BitReader(reader.raw(reader.remaining));
    return new Uint8Array(length).map(() => {
      let tree = root;
      while (typeof tree !== 'number') tree = tree[bits.read(1)];
      return tree;
    });
  },
};
