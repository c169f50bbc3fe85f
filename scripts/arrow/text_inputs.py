"""CSV goes in; the Arrow and Parquet that come out must hold the values of frc's JSON."""

import datetime
import decimal
import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq

from tools import ROOT, assert_same, frc, read_arrow, write_arrow
from typed_inputs import Check

# The others have ragged rows, spaces, or numbers and dates that DuckDB does not read without more options.
REGULAR = {"sales", "books", "covid-wide", "fielding", "navaids", "runways", "zipcodes"}
NOT_FOR_PYARROW = {"aemo-multitable", "covid-austria"}


def from_json(values: list[Any], kind: Any) -> Any:
    def parse(value: Any) -> object:
        if pa.types.is_timestamp(kind):
            return datetime.datetime.fromisoformat(value)
        if pa.types.is_date(kind):
            return datetime.date.fromisoformat(value)
        if pa.types.is_time(kind):
            return datetime.time.fromisoformat(value)
        return float(value) if pa.types.is_floating(kind) else value

    return pa.array([None if value is None else parse(value) for value in values], kind)


def check_outputs(path: Path, folder: Path) -> None:
    packed, parquet = folder / "t.frpage", folder / "t.parquet"
    frc("compress", path, "-o", packed)
    frc("extract", packed, "-o", parquet)
    table = read_arrow(frc("extract", packed, "--format", "arrow"))
    table.validate(full=True)
    lines = frc("extract", packed, "--format", "jsonl").splitlines()
    rows = [json.loads(line, parse_float=decimal.Decimal) for line in lines]
    wanted = pa.table(
        [from_json([row[field.name] for row in rows], field.type) for field in table.schema], table.schema
    )
    assert table.equals(wanted), "pyarrow sees other values than JSON has"
    assert_same(read_arrow(frc("extract", packed, "--format", "arrow-stream")), table)
    assert_same(pq.read_table(parquet), table)

    database = duckdb.connect()
    database.execute("set TimeZone = 'UTC'")
    relations = [database.from_arrow(table), database.read_parquet(str(parquet))]
    if path.stem in REGULAR:
        types = {f"column{place}": str(kind) for place, kind in enumerate(relations[1].types)}
        relations.append(database.read_csv(str(path), header=True, columns=types, allow_quoted_nulls=False))
    for relation in relations:
        seen = relation.to_arrow_table().rename_columns(table.column_names)
        assert_same(seen, table)


def check_size(path: Path, folder: Path) -> None:
    """The same table, typed by pyarrow, may take 5% more than its CSV."""
    # As in frc, an empty field is a null.
    nulls = pyarrow.csv.ConvertOptions(strings_can_be_null=True)
    lines = pyarrow.csv.ParseOptions(newlines_in_values=True)
    table = pyarrow.csv.read_csv(path, parse_options=lines, convert_options=nulls)
    from_arrow = len(frc("compress", "-", stdin=write_arrow(table.schema, table.to_batches())))
    from_csv = len(frc("compress", "-c", path))
    assert from_arrow <= 1.05 * from_csv, f"{from_arrow} bytes from Arrow, and {from_csv} from CSV"


def checks(shared: Path) -> Iterator[Check]:
    for path in [ROOT / "fixtures/sales.csv", *sorted(shared.glob("data/tables/*.csv"))]:
        yield f"{path.name} as Arrow and Parquet", partial(check_outputs, path)
        if path.stem not in NOT_FOR_PYARROW:
            yield f"the size of {path.name} from Arrow", partial(check_size, path)
