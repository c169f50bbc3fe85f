// docs/format-arrow.md, "Notes".

export function readNotes(bytes) {
  const entry = () => {
    const length = bytes.uint();
    return length === 0 ? null : bytes.take(length - 1).toString('latin1');
  };
  const changes = bytes.list(() => ({
    row: bytes.uint(),
    id: Number(bytes.int()),
    delta: bytes.flag(),
    entries: bytes.list(entry),
  }));
  let row = 0;
  const twins = bytes.list(() => {
    row += Number(bytes.int());
    return { row, column: bytes.uint(), index: bytes.uint() };
  });
  bytes.end();
  return { changes, twins };
}
