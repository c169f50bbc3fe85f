"""Arrow and Parquet go in, and must come back equal."""

import datetime
import decimal
import io
import json
import random
import re
import struct
import uuid
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from tools import Refused, assert_same, frc, read_arrow, write_arrow

Check = tuple[str, Callable[[Path], None]]


def generate(rows: int) -> Any:
    """A generated table of the types that both formats have."""
    dice = random.Random(5)

    def column(make: Callable[[], object], kind: Any) -> Any:
        return pa.array([None if dice.random() < 0.1 else make() for _ in range(rows)], kind)

    def some(make: Callable[[], object]) -> list[object]:
        return [None if dice.random() < 0.2 else make() for _ in range(dice.randrange(4))]

    def word() -> str:
        return dice.choice(["", " ", "NA", "null", "007", "1.50", 'a "b", c', "two\nlines", "né 😀", "x" * 40])

    def money() -> decimal.Decimal:
        return decimal.Decimal(dice.randrange(-(10**8), 10**8)).scaleb(-2)

    odd_floats = [0x7FF8000000000001, 0xFFF8000000000000, 0x7FF0000000000000, 1 << 63, 1, 0x3FF8000000000000]
    point = pa.struct([("x", pa.int16()), ("tags", pa.list_(pa.string()))])
    levels = pa.array(["low", "unused", "mid", "high"])
    columns = {
        "id": pa.array(range(rows), pa.int32()),
        "flag": column(lambda: dice.random() < 0.5, pa.bool_()),
        "tiny": column(lambda: dice.randrange(-128, 128), pa.int8()),
        "huge": column(lambda: dice.getrandbits(64), pa.uint64()),
        "bits": column(lambda: dice.choice(odd_floats), pa.uint64()).view(pa.float64()),
        "double": column(dice.random, pa.float64()),
        "rounded": column(lambda: round(dice.uniform(-9, 9), 1), pa.float64()),
        "single": column(lambda: struct.unpack("f", struct.pack("f", dice.random()))[0], pa.float32()),
        "money": column(money, pa.decimal128(12, 2)),
        "wide": column(lambda: decimal.Decimal(dice.getrandbits(150)), pa.decimal256(50, 0)),
        "day": column(lambda: dice.randrange(-800_000, 3_000_000), pa.date32()),
        "clock": column(lambda: dice.randrange(86_400_000_000), pa.time64("us")),
        "instant": column(lambda: dice.randrange(-(2**63), 2**63), pa.timestamp("ns", "Asia/Tokyo")),
        "wait": column(lambda: dice.randrange(10**6), pa.duration("ms")),
        "word": column(word, pa.string()),
        "view": column(word, pa.string_view()),
        "blob": column(lambda: dice.randbytes(dice.randrange(20)), pa.large_binary()),
        "uuid": column(lambda: uuid.UUID(int=dice.getrandbits(128)).bytes, pa.uuid()),
        "level": pa.DictionaryArray.from_arrays(
            column(lambda: dice.choice([3, 2, 0]), pa.int8()), levels, ordered=True
        ),
        "lists": column(lambda: some(lambda: some(dice.random)), pa.list_(pa.list_(pa.float64()))),
        "points": column(lambda: some(lambda: {"x": 3, "tags": some(word)}), pa.large_list(point)),
        "prices": column(lambda: [(word(), money())], pa.map_(pa.string(), pa.decimal128(12, 2))),
        "nothing": pa.nulls(rows),
    }
    return pa.table(columns, metadata={"origin": "generated"})


def as_parquet(table: Any, **options: object) -> bytes:
    sink = io.BytesIO()
    pq.write_table(table, sink, **options)
    return sink.getvalue()


def read_parquet(data: bytes, **options: object) -> Any:
    return pq.ParquetFile(io.BytesIO(data), page_checksum_verification=True, **options).read()


def check_arrow(data: bytes, folder: Path) -> None:
    original = read_arrow(data)
    packed = folder / "in.frpage"
    frc("compress", "-", "-o", packed, stdin=data)
    restored = frc("extract", packed)
    assert restored.startswith(b"ARROW1") == data.startswith(b"ARROW1"), "a file and a stream changed places"
    assert_same(read_arrow(restored), original)


def check_sorted_arrow(data: bytes, folder: Path) -> None:
    original = read_arrow(data)
    source, packed = folder / "in.arrow", folder / "in.frpage"
    source.write_bytes(data)
    frc("compress", source, "--order", "btree", "--key", original.column_names[-1].strip() or "column0")
    assert_same(read_arrow(frc("extract", packed)), original)
    frc("verify", packed)
    lines = frc("extract", packed, "--format", "jsonl").splitlines()
    assert len([json.loads(line, parse_constant=refuse_constant) for line in lines]) == original.num_rows


def refuse_constant(word: str) -> None:
    raise ValueError(f"{word} is not JSON")


def check_arrow_as_parquet(data: bytes, folder: Path) -> None:
    """frc's Parquet must read as pyarrow's own does, wherever pyarrow can write one."""
    packed = frc("compress", "-", stdin=data)
    try:
        wanted = read_parquet(as_parquet(read_arrow(data)))
    except pa.ArrowException:
        wanted = None
    try:
        written = frc("extract", "-", "--format", "parquet", stdin=packed)
    except Refused as refusal:
        assert wanted is None and re.search(r'column "', str(refusal)), refusal
        return
    if wanted is not None:
        found = read_parquet(written)
        for place, field in enumerate(wanted.schema):
            columns = [table.column(place) for table in (found, wanted)]
            if pa.types.is_dictionary(field.type):
                columns = [column.cast(field.type.value_type) for column in columns]
            assert_same(*(pa.table([column], ["column"]) for column in columns))


def check_parquet(data: bytes, folder: Path, **options: object) -> None:
    original = read_parquet(data, **options)
    source, packed = folder / "in.parquet", folder / "in.frpage"
    source.write_bytes(data)
    frc("compress", source)
    assert frc("compress", "-", stdin=data) == packed.read_bytes()
    frc("verify", packed)
    restored = folder / "out.parquet"
    frc("decompress", packed, "-o", restored)
    assert_same(read_parquet(restored.read_bytes(), **options), original)
    as_arrow = read_arrow(frc("extract", packed, "--format", "arrow"))
    assert_same(as_arrow.cast(original.schema), original)


def check_duckdb_parquet(version: str, folder: Path) -> None:
    source, restored = folder / "duck.parquet", folder / "out.parquet"
    database = duckdb.connect()
    database.execute(f"""copy (select
        i, i::utinyint as small, (i * 1.25)::decimal(9, 2) as short, (i * 1e20)::decimal(38, 4) as long, 'row ' || i as text,
        to_days(i::int) + to_milliseconds(i) as gap, md5(i::text)::uuid as uuid, to_timestamp(i * 1e7) as instant,
        (i % 2 = 0)::text::enum('true', 'false') as enum, json_object('i', i) as json, [i / 3, null]::float[2] as pair,
        {{'a': i, 'b': map([i], [[i]])}} as nested from range(250) as t(i)) to '{source}' (parquet_version {version})""")
    frc("compress", source)
    frc("decompress", source.with_suffix(".frpage"), "-o", restored)
    for query in ("select columns(*)::text from read_parquet(?)", "describe from read_parquet(?)"):
        wanted, found = (database.execute(query, [str(path)]).fetchall() for path in (source, restored))
        assert found == wanted


def changing_dictionaries() -> list[Any]:
    def batch(indexes: list[int | None], entries: list[str | None]) -> Any:
        return pa.record_batch({"city": pa.DictionaryArray.from_arrays(pa.array(indexes, pa.int8()), entries)})

    return [
        batch([1, 0, None], ["Oslo", "Lima"]),
        batch([2, 3, 4, 0], ["Oslo", "Lima", "Rome", None, "Oslo"]),
        batch([0, 1], ["Bern", "Oslo"]),
    ]


def check_merged_dictionaries(folder: Path) -> None:
    batches = changing_dictionaries()
    packed = frc("compress", "-", stdin=write_arrow(batches[0].schema, batches, stream=True))
    wanted = pa.Table.from_batches(batches).to_pylist()
    assert read_arrow(frc("extract", "-", "--format", "arrow", stdin=packed)).to_pylist() == wanted
    assert read_arrow(frc("extract", "-", "--rows", "4:8", stdin=packed)).to_pylist() == wanted[4:8]


def check_narrow_indexes(folder: Path) -> None:
    """Categories that fit 8-bit indexes in each part, and not as one."""
    parts = [[f"{part}_{row}" for row in range(100)] for part in range(2)]
    batches = [
        pa.record_batch({"c": pa.DictionaryArray.from_arrays(pa.array(range(100), pa.int8()), p)}) for p in parts
    ]
    stream = write_arrow(batches[0].schema, batches, stream=True)
    for data in (stream, as_parquet(pa.Table.from_batches(batches), row_group_size=100)):
        written = frc("extract", "-", "--format", "parquet", stdin=frc("compress", "-", stdin=data))
        assert read_parquet(written).column("c").to_pylist() == parts[0] + parts[1]


def check_raw_strings(folder: Path) -> None:
    table = pa.table({"\ufeffid": [1]}).replace_schema_metadata({b"k": b"\xff\xfe\x00\x80", "é": "\ufeffx"})
    check_parquet(as_parquet(table), folder)
    packed = frc("compress", "-", stdin=write_arrow(table.schema, table.to_batches()))
    assert (
        read_parquet(frc("extract", "-", "--format", "parquet", stdin=packed)).schema.metadata == table.schema.metadata
    )


def checks(shared: Path) -> Iterator[Check]:
    table = generate(6000)
    batches, changing = table.to_batches(2500), changing_dictionaries()
    inputs = {
        f"generated Arrow, {codec}, {stream=}": write_arrow(table.schema, batches, stream, compression=codec)
        for codec in (None, "lz4", "zstd")
        for stream in (False, True)
    }
    inputs["replaced dictionaries"] = write_arrow(changing[0].schema, changing, True)
    inputs["delta dictionaries"] = write_arrow(changing[0].schema, changing, True, emit_dictionary_deltas=True)
    inputs["delta dictionaries in a file"] = write_arrow(changing[0].schema, changing[:2], emit_dictionary_deltas=True)
    for path in sorted(shared.glob("data/arrow/*/*")):
        inputs[f"{path.parent.name}/{path.name}"] = path.read_bytes()
    for name, data in inputs.items():
        yield name, partial(check_arrow, data)
        if data.startswith(b"ARROW1"):
            yield f"{name} as Parquet", partial(check_arrow_as_parquet, data)
        else:
            yield f"{name}, sorted", partial(check_sorted_arrow, data)
    yield "merged dictionaries", check_merged_dictionaries
    yield "narrow indexes", check_narrow_indexes
    yield "raw strings", check_raw_strings

    encodings = {"id": "DELTA_BINARY_PACKED", "huge": "DELTA_BINARY_PACKED", "double": "BYTE_STREAM_SPLIT"}
    encodings |= {"word": "DELTA_BYTE_ARRAY", "blob": "DELTA_LENGTH_BYTE_ARRAY", "uuid": "DELTA_BYTE_ARRAY"}
    variants: list[dict[str, object]] = [
        {"data_page_version": "2.0", "data_page_size": 500, "row_group_size": 2500, "write_page_checksum": True},
        {"use_dictionary": ["level"], "column_encoding": encodings, "store_decimal_as_integer": True},
        {"store_schema": False, "dictionary_pagesize_limit": 300, "write_batch_size": 100},
        {"use_deprecated_int96_timestamps": True, "use_compliant_nested_type": False},
    ]
    for codec in ("none", "snappy", "gzip", "brotli", "zstd", "lz4"):
        variants.append({"compression": codec})
    for options in variants:
        yield f"generated Parquet, {options}", partial(check_parquet, as_parquet(table, **options))
    yield "Parquet with no rows", partial(check_parquet, as_parquet(table.slice(0, 0)))
    ends = pa.table({"until": [datetime.datetime.min, datetime.datetime.max]})
    spark = as_parquet(ends, use_deprecated_int96_timestamps=True)
    yield "INT96 past nanoseconds", partial(check_parquet, spark, coerce_int96_timestamp_unit="us")
    for version in ("v1", "v2"):
        yield f"DuckDB's Parquet, {version}", partial(check_duckdb_parquet, version)
