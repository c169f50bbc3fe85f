"""What Parquet has no type for must survive it: dictionaries, decimal widths and field ids."""

import decimal
import io
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from tools import assert_same, frc, read_arrow
from typed_inputs import Check, as_parquet, read_parquet


def nested_categories(words: list[str], indexes: list[int]) -> Any:
    def coded(kind: Any) -> Any:
        return pa.DictionaryArray.from_arrays(pa.array(indexes, pa.int8()), pa.array(words, kind), ordered=True)

    offsets = range(len(indexes) + 1)
    return pa.table(
        {
            "list": pa.ListArray.from_arrays(offsets, coded(pa.string())),
            "struct": pa.StructArray.from_arrays([pa.array(indexes), coded(pa.string())], ["n", "word"]),
            "map": pa.MapArray.from_arrays(offsets, coded(pa.string()), coded(pa.binary())),
            "bytes": coded(pa.binary()),
        }
    )


def check_narrow_nested_indexes(folder: Path) -> None:
    parts = [nested_categories([f"{part}_{row}" for row in range(100)], list(range(100))) for part in range(2)]
    table = pa.concat_tables(parts)
    packed = frc("compress", "-", stdin=as_parquet(table, row_group_size=100))
    assert read_parquet(frc("extract", "-", stdin=packed)).to_pylist() == table.to_pylist()
    for kind in ("arrow", "arrow-stream"):
        assert read_arrow(frc("extract", "-", "--format", kind, stdin=packed)).to_pylist() == table.to_pylist()


def hinted_table() -> Any:
    def numbered(name: str, kind: Any, number: int) -> Any:
        return pa.field(name, kind, metadata={"PARQUET:field_id": str(number)})

    table = nested_categories(["low", "unused", "high"], [2, 0, 2])
    amounts = [decimal.Decimal("-1.5"), None, decimal.Decimal("9999.9")]
    for number, kind in enumerate([pa.decimal32(5, 1), pa.decimal64(5, 1), pa.decimal256(20, 1)]):
        table = table.append_column(numbered(f"decimal{kind.bit_width}", kind, number), pa.array(amounts, kind))
    kind = pa.list_(numbered("element", pa.decimal64(12, 1), 8))
    return table.append_column(numbered("amounts", kind, 7), pa.array([amounts, None, []], kind))


def check_hints(folder: Path, **options: object) -> None:
    data = as_parquet(hinted_table(), **options)
    wanted, packed = read_parquet(data), frc("compress", "-", stdin=data)
    as_arrow = frc("extract", "-", "--format", "arrow", stdin=packed)
    found = read_arrow(as_arrow)
    for place, field in enumerate(wanted.schema):
        # pyarrow renames a map's entries.
        assert found.field(place).equals(field, check_metadata=field.name != "map"), field
        assert found.column(place).equals(wanted.column(place)), field
    assert_same(read_parquet(frc("extract", "-", stdin=packed)), wanted)
    again = frc("extract", "-", "--format", "parquet", stdin=frc("compress", "-", stdin=as_arrow))
    assert_same(read_parquet(again), wanted)
    ids = [re.findall(r"field_id=\d+ \w+", str(pq.ParquetFile(io.BytesIO(file)).schema)) for file in (data, again)]
    assert len(ids[0]) == 5 and ids[1] == ids[0], ids


def checks() -> Iterator[Check]:
    yield "hints, with narrow nested indexes", check_narrow_nested_indexes
    yield "hints", check_hints
    yield "hints, with decimals as integers", partial(check_hints, store_decimal_as_integer=True)
    yield "hints, with no Arrow schema", partial(check_hints, store_schema=False)
