"""Writes fixtures/arrow with pyarrow: what the tests' own Arrow library cannot write."""

import decimal

import pyarrow as pa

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
