// docs/format-indexes.md, "The catalog".
const KINDS = ['btree', 'rtree', 'bitmap', 'bitsliced', 'projection', 'groupset', 'join', 'bitmap-join'];

export function readCatalog(bytes) {
  const text = () => bytes.blob().toString();
  return bytes.list(() => {
    const [name, kind, key] = [text(), KINDS[bytes.u8()], bytes.list(() => bytes.list(() => bytes.uint()))];
    const [pageSize, bits, packing, state, path] = [bytes.uint(), bytes.uint(), bytes.u8(), bytes.blob(), text()];
    const references = path && { path, column: text(), fingerprint: text() };
    return { name, kind, key, pageSize, bits, packing, state, references };
  });
}
