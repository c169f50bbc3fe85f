// docs/format.md, "Description".
import { isUtf8 } from 'node:buffer';
import { Bytes } from './notation.js';

function readNames(bytes, header) {
  return bytes
    .list(() => bytes.uint())
    .map((length) => {
      const skip = bytes.uint();
      const name = skip === 0 ? bytes.take(length) : header.take(skip - 1 + length).subarray(skip - 1);
      return name.toString(isUtf8(name) ? 'utf8' : 'latin1');
    });
}

export function readDescription(bytes) {
  const [source, level, pageSize, extension] = [bytes.u8(), bytes.u8(), bytes.uint(), bytes.string()];
  const dialect = {
    delimiter: bytes.string(),
    quote: bytes.string(),
    escapeMark: bytes.string(),
    lineEnd: bytes.u8(),
    flags: bytes.u8(),
    width: bytes.uint(),
  };
  const preamble = bytes.blob();
  const names = readNames(bytes, new Bytes(preamble.subarray(bytes.uint())));
  const typed = source === 0 ? undefined : { source, schema: bytes.blob(), footer: bytes.blob() };
  bytes.end();
  return { typed, level, pageSize, extension, dialect, preamble, names };
}
