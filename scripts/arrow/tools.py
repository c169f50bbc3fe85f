"""Runs frc, and compares tables."""

import subprocess
from pathlib import Path
from typing import Any

import pyarrow as pa

ROOT = Path(__file__).resolve().parents[2]


class Refused(Exception):
    """frc ended with an error."""


def frc(*arguments: object, stdin: bytes | None = None) -> bytes:
    command = ["node", str(ROOT / "bin/frc.js"), *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, check=False)
    if done.returncode != 0:
        raise Refused(done.stderr.decode().strip())
    return done.stdout


def read_arrow(data: bytes) -> Any:
    reader = pa.ipc.open_file if data.startswith(b"ARROW1") else pa.ipc.open_stream
    return reader(data).read_all()


def write_arrow(schema: Any, batches: list[Any], stream: bool = False, **options: object) -> bytes:
    sink = pa.BufferOutputStream()
    new = pa.ipc.new_stream if stream else pa.ipc.new_file
    with new(sink, schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        for batch in batches:
            writer.write(batch)
    return bytes(sink.getvalue())


def float_bits(table: Any) -> Any:
    """NaN equals nothing and -0.0 equals 0.0, so floats are compared by their bits."""
    for place, field in enumerate(table.schema):
        if pa.types.is_floating(field.type):
            bits = pa.type_for_alias(f"int{field.type.bit_width}")
            column = pa.chunked_array([chunk.view(bits) for chunk in table.column(place).chunks], bits)
            table = table.set_column(place, field.name, column)
    return table


def assert_same(found: Any, wanted: Any) -> None:
    assert found.schema.equals(wanted.schema, check_metadata=True), (
        f"the schema is\n{found.schema}\nnot\n{wanted.schema}"
    )
    assert found.num_rows == wanted.num_rows, f"there are {found.num_rows} rows, not {wanted.num_rows}"
    found, wanted = float_bits(found), float_bits(wanted)
    for place, name in enumerate(wanted.column_names):
        assert found.column(place).equals(wanted.column(place)), f"column {name!r} differs"
