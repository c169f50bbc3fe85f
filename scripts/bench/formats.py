"""Vortex, pcodec and OpenZL behind one shape. Each is imported only when used, as any may be missing."""

import pickle
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

Cells = dict[int, object]
"""A row's values, by the place of their column."""


@dataclass
class Batch:
    row_count: int
    cells: Callable[[int], Cells]


@dataclass
class Reader:
    scan: Callable[[], Iterator[Batch]]
    row: Callable[[int], Cells] | None = None


def write_vortex(table: pa.Table, path: str, threads: int, compact: bool = False) -> None:
    import vortex

    # The calling thread works too.
    vortex.set_worker_threads(threads - 1)
    options = vortex.io.VortexWriteOptions
    (options.compact() if compact else options.default()).write(table, path)


def open_vortex(path: str) -> Reader:
    import vortex

    vortex.set_worker_threads(0)
    file = vortex.open(path, memory_map=True)
    prepared = file.to_repeated_scan()

    def batch_of(batch: pa.RecordBatch) -> Batch:
        return Batch(batch.num_rows, lambda slot: {at: column[slot].as_py() for at, column in enumerate(batch.columns)})

    def row(number: int) -> Cells:
        values: Any = prepared.scalar_at(number).as_py()
        return dict(enumerate(values.values()))

    return Reader(lambda: map(batch_of, file.to_arrow()), row)


def write_frames(table: pa.Table, path: str, pack: Callable[[pa.Array], bytes | None]) -> None:
    """pcodec and OpenZL pack arrays, not tables. So their file is a list of frames, one for each column they take."""
    frames = []
    for at, column in enumerate(table.columns):
        if column.null_count > 0:
            raise ValueError("it has no way to store nulls")
        if frame := pack(column.combine_chunks()):
            frames.append((at, column.type, frame))
    Path(path).write_bytes(pickle.dumps(frames))


def open_frames(path: str, unpack: Callable[[bytes], Any], to_arrow: Callable[[Any, pa.DataType], pa.Array]) -> Reader:
    frames = pickle.loads(Path(path).read_bytes())
    row_count = len(to_arrow(unpack(frames[0][2]), frames[0][1]))

    def scan() -> Iterator[Batch]:
        columns = [(at, kind, unpack(frame)) for at, kind, frame in frames]
        arrays: dict[int, pa.Array] = {}

        def cells(slot: int) -> Cells:
            if not arrays:
                arrays.update({at: to_arrow(values, kind) for at, kind, values in columns})
            return {at: array[slot].as_py() for at, array in arrays.items()}

        yield Batch(row_count, cells)

    return Reader(scan)


def numbers_of(column: pa.Array, letter: str) -> Any:
    return np.frombuffer(column.buffers()[1], f"{letter}{column.type.byte_width}")[column.offset :][: len(column)]


def numbers_to_arrow(numbers: Any, kind: pa.DataType) -> pa.Array:
    return pa.Array.from_buffers(kind, len(numbers), [None, pa.py_buffer(numbers)])


def write_pcodec(table: pa.Table, path: str, _threads: int) -> None:
    import pcodec

    def pack(column: pa.Array) -> bytes | None:
        if pa.types.is_string(column.type):
            return None
        numbers = numbers_of(column, "f" if pa.types.is_floating(column.type) else "i")
        return bytes(pcodec.standalone.simple_compress(numbers, pcodec.ChunkConfig()))

    write_frames(table, path, pack)


def open_pcodec(path: str) -> Reader:
    import pcodec

    return open_frames(path, pcodec.standalone.simple_decompress, numbers_to_arrow)


def write_openzl(table: pa.Table, path: str, _threads: int) -> None:
    import openzl.ext as zl

    def pack(column: pa.Array) -> bytes:
        # An Input does not keep its arrays alive, so they have names here.
        if pa.types.is_string(column.type):
            offsets = np.frombuffer(column.buffers()[1], np.int32)[column.offset :][: len(column) + 1]
            content = np.frombuffer(column.buffers()[2], np.uint8)[offsets[0] : offsets[-1]]
            lengths = np.diff(offsets).astype(np.uint32)
            source = zl.Input(zl.Type.String, content, lengths)
        else:
            content = numbers_of(column, "u")
            source = zl.Input(zl.Type.Numeric, content)

        compressor = zl.Compressor()
        generic = zl.graphs.Compress()(compressor)
        tokenized = zl.nodes.Tokenize(type=source.type, sort=True)(compressor, generic, generic)
        frames = []
        for graph in (generic, tokenized):
            compressor.select_starting_graph(graph)
            context = zl.CCtx()
            context.ref_compressor(compressor)
            context.set_parameter(zl.CParam.FormatVersion, zl.MAX_FORMAT_VERSION)
            frames.append(bytes(context.compress([source])))
        return min(frames, key=len)

    write_frames(table, path, pack)


def open_openzl(path: str) -> Reader:
    import openzl.ext as zl

    def to_arrow(output: Any, kind: pa.DataType) -> pa.Array:
        if not pa.types.is_string(kind):
            return numbers_to_arrow(output.content.as_nparray().copy(), kind)
        offsets = np.concatenate([[0], np.cumsum(output.string_lens.as_nparray())]).astype(np.int32)
        buffers = [None, pa.py_buffer(offsets), pa.py_buffer(output.content.as_bytes())]
        return pa.Array.from_buffers(kind, len(offsets) - 1, buffers)

    context = zl.DCtx()
    return open_frames(path, lambda frame: context.decompress(frame)[0], to_arrow)


FORMATS: dict[str, tuple[Callable[[pa.Table, str, int], None], Callable[[str], Reader]]] = {
    "vortex": (write_vortex, open_vortex),
    "vortex-compact": (lambda table, path, threads: write_vortex(table, path, threads, compact=True), open_vortex),
    "pcodec": (write_pcodec, open_pcodec),
    "openzl": (write_openzl, open_openzl),
}
