"""Writes fixtures/arrow with pyarrow and Polars (pip install polars): what the tests' own Arrow library cannot write."""

import decimal

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

from tools import ROOT, write_arrow

kinds = pa.array([0, 1, 0], pa.int8())
table = pa.table(
    {
        "runs": pa.RunEndEncodedArray.from_arrays(pa.array([2, 3], pa.int16()), ["on", None]),
        "view": pa.array(["longer than twelve bytes " * 20, None, ""], pa.string_view()),
        "ranges": pa.ListViewArray.from_arrays([1, 0, 0], [2, 0, 2], [7, 8, None]),
        "either": pa.UnionArray.from_dense(
            kinds, pa.array([0, 0, 1], pa.int32()), [pa.array([5, None]), pa.array(["x"])]
        ),
        "gap": pa.array([(1, 2, 3), None, (-1, 0, 2**62)], pa.month_day_nano_interval()),
        "short": pa.array([decimal.Decimal("1.50"), decimal.Decimal("-0.01"), None], pa.decimal32(5, 2)),
        "far": pa.array([2**62, 0, -(2**40)], pa.timestamp("s", "UTC")),
        "tags": pa.ListArray.from_arrays([0, 2, 2, 3], pa.DictionaryArray.from_arrays([2, 1, 0], ["a", None, "a"])),
    }
)
folder = ROOT / "fixtures/arrow"
(folder / "rare-types.feather").write_bytes(write_arrow(table.schema, [table], compression="lz4"))
(folder / "rare-types.arrows").write_bytes(write_arrow(table.schema, [table], stream=True, compression="zstd"))


def row_group(first: int) -> pa.Table:
    """Each fills most of an 8-bit index."""
    words = pa.DictionaryArray.from_arrays(pa.array(range(100), pa.int8()), [str(first + row) for row in range(100)])
    blobs = pa.DictionaryArray.from_arrays(pa.array([1] * 100, pa.int8()), [b"unused", b"\xff"])
    tags = pa.ListArray.from_arrays(range(101), words)
    short = pa.field("short", pa.decimal32(5, 2), metadata={"PARQUET:field_id": "7"})
    return pa.table({"tags": tags, "blob": blobs}).append_column(
        short, pa.array([decimal.Decimal("-1.50")] * 100, short.type)
    )


pq.write_table(pa.concat_tables([row_group(0), row_group(100)]), folder / "hints.parquet", row_group_size=100)

encodings = {"int": "DELTA_BINARY_PACKED", "text": "DELTA_BYTE_ARRAY", "float": "BYTE_STREAM_SPLIT"}
plain = {"int": range(0, 900, 30), "text": [f"row {row}" for row in range(30)], "float": [row / 7 for row in range(30)]}
pq.write_table(
    pa.table({**plain, "words": ["a", "b", None] * 10}),
    folder / "encodings.parquet",
    use_dictionary=["words"],
    column_encoding=encodings,
    compression={"int": "none", "text": "none", "float": "lz4", "words": "zstd"},
    data_page_version="2.0",
    store_schema=False,
    write_statistics=False,
)

frame = pl.DataFrame(
    {"signed": [-(2**127), -1, None], "unsigned": [2**128 - 1, 2**63, 7], "list": [[-2, 2**64], [], None]},
    schema={"signed": pl.Int128, "unsigned": pl.UInt128, "list": pl.List(pl.Int128)},
)
frame.write_parquet(folder / "polars.parquet")
frame.write_ipc(folder / "polars.arrow", compression="lz4")
