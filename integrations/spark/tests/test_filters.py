"""frc alone judges the rows here, so a filter that is not pushed, or is pushed wrongly, shows."""

import json
from datetime import UTC, date, datetime
from decimal import Decimal
from math import inf, nan

import pyarrow as pa
import pytest
from local import plan, run, write
from pyspark.sql import datasource as api
from pyspark.sql.types import LongType, StringType, StructType

from pyspark_frpage.filters import where_flags
from pyspark_frpage.reader import Reader

ODD = 'it\'s "$1"; --'
EARLY, LATE = datetime(2024, 1, 1, 0, 0, 0, 1), datetime(2024, 1, 1, 0, 0, 0, 2)
TABLE = pa.table(
    {
        "id": [0, 1, 2, 3],
        "big": [2**63 - 2, 2**63 - 1, -1, None],
        "exact": pa.array([Decimal("1E-20"), Decimal("2E-20"), Decimal(5), None], pa.decimal128(38, 20)),
        "real": [-0.0, inf, nan, None],
        "single": pa.array([0.1, 0.2, 1e-30, None], pa.float32()),
        ODD: [ODD, "50%\\", "Ünï\0", None],
        "digits": ["10", "9", "", None],
        "flag": [True, False, False, None],
        "day": [date(1, 1, 1), date(2024, 2, 29), date(9999, 12, 31), None],
        "wall": [EARLY, LATE, LATE, None],
        "instant": pa.array([EARLY, LATE, LATE, None], pa.timestamp("us", "UTC")),
        "bytes": [b"\0", b"a", b"", None],
        "record": [{"a": 1}] * 4,
    }
)
ALL = [0, 1, 2, 3]
CASES: list[tuple[api.Filter, list[int]]] = [
    (api.EqualTo(("big",), 2**63 - 2), [0]),
    (api.Not(api.EqualNullSafe(("big",), -1)), [0, 1, 3]),
    (api.EqualNullSafe(("big",), None), [3]),
    (api.In(("big",), (-1, None, 2**63 - 1)), [1, 2]),
    (api.Not(api.In(("big",), (-1, None))), []),
    (api.GreaterThan(("exact",), Decimal("1E-20")), [1, 2]),
    (api.EqualTo(("real",), 0.0), [0]),
    (api.GreaterThan(("real",), inf), [2]),
    (api.LessThan(("real",), nan), [0, 1]),
    (api.LessThanOrEqual(("single",), 0.10000000149011612), [0, 2]),
    (api.EqualTo((ODD,), ODD), [0]),
    (api.StringEndsWith((ODD,), "\\"), [1]),
    (api.StringContains((ODD,), "ï\0"), [2]),
    (api.Not(api.StringStartsWith((ODD,), "it'")), [1, 2]),
    (api.LessThan(("digits",), "9"), [0, 2]),
    (api.EqualTo(("flag",), False), [1, 2]),
    (api.GreaterThanOrEqual(("day",), date(1, 1, 2)), [1, 2]),
    (api.GreaterThan(("wall",), EARLY), [1, 2]),
    (api.EqualTo(("instant",), EARLY.replace(tzinfo=UTC)), [0]),
    (api.IsNotNull(("day",)), [0, 1, 2]),
    # These are left to Spark.
    (api.Not(api.StringContains((ODD,), "%")), ALL),
    (api.EqualTo(("bytes",), b"a"), ALL),
    (api.EqualTo(("record", "a"), 2), ALL),
    (api.In(("id",), tuple(range(5, 2000))), ALL),
]


@pytest.fixture(scope="module")
def reader(tmp_path_factory: pytest.TempPathFactory) -> Reader:
    folder = tmp_path_factory.mktemp("filters") / "table"
    # The second part has nothing but nulls to show its types.
    write(folder, TABLE.slice(0, 3), TABLE.slice(3))
    return plan(folder, pushFilters="true")


@pytest.mark.parametrize(("condition", "ids"), CASES, ids=range(len(CASES)))
def test_a_filter_keeps_the_rows_that_spark_would(reader: Reader, condition: api.Filter, ids: list[int]) -> None:
    assert run(reader, [condition])["id"].to_pylist() == ids


def test_a_column_that_is_read_as_another_type_is_not_filtered(reader: Reader) -> None:
    schema = StructType().add("id", LongType()).add("big", StringType())
    retyped = plan(reader.inputs[0], schema, pushFilters="true")
    assert run(retyped, [api.LessThan(("big",), "0"), api.GreaterThan(("id",), 0)])["id"].to_pylist() == [1, 2, 3]


def test_values_stay_out_of_the_condition() -> None:
    filters = [api.EqualTo(("s",), ODD), api.EqualTo(("other",), 1), api.In(("s",), ("x", "y" * 100_000))]
    filters.append(api.StringStartsWith(("s",), "z"))
    assert where_flags(filters, ["s"]) == [
        '--where="s" = $1 AND "s" LIKE $2',
        f"--parameters={json.dumps([ODD, 'z%'])}",
    ]
