import json
from datetime import UTC, date, datetime, time
from decimal import Decimal
from pathlib import Path
from random import Random

import pyarrow as pa
import pytest
from local import compress, frc, numbers, plan, read, run, write
from pyspark.sql.types import StringType, StructType

from pyspark_frpage import FrpageDataSource
from pyspark_frpage.errors import FrpageError


def scattered(start: int, end: int) -> pa.Table:
    return pa.table({"n": [Random(n).getrandbits(63) for n in range(start, end)]})


def compress_text(path: Path, text: str, *flags: str) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.with_suffix(".csv").write_text(text)
    frc("compress", path.with_suffix(".csv"), "-o", path, "--quiet", "--force", *flags)
    return path


def test_splits_cover_each_part_once(folder: Path) -> None:
    write(folder, scattered(0, 2000), scattered(2000, 2100), pageSize="1K")
    reader = plan(folder, splitSize="8K")
    assert len(reader.partitions()) > 2
    assert run(reader) == scattered(0, 2100)


def test_a_sorted_file_splits_by_its_pages(tmp_path: Path) -> None:
    values = scattered(0, 2000)["n"].to_pylist()
    path = compress_text(tmp_path / "t.frpage", "\n".join(map(str, ["n", *values])), "--key=n", "--page-size=1K")
    reader = plan(path, splitSize="10K")
    assert len(reader.partitions()) > 1
    assert run(reader)["n"].to_pylist() == sorted(values)


def test_parts_from_text_are_read_in_the_types_of_their_dataset(folder: Path) -> None:
    first = compress_text(folder / "1.frpage", "n,day,big\n1,01/02/2024,1\n")
    second = compress_text(folder / "2.frpage", "n,day,big\n2.5,13/02/2024,18446744073709551615\n")
    expected = {"n": [1, Decimal("2.5")], "day": [date(2024, 2, 1), date(2024, 2, 13)], "big": [1, 2**64 - 1]}
    assert read(folder).to_pydict() == expected
    source = FrpageDataSource({"paths": json.dumps([f"file://{first}", str(second)])})
    assert run(plan(first, source.schema(), path="", paths=source.options["paths"])).to_pydict() == expected


def test_types_that_spark_lacks_become_the_nearest(tmp_path: Path) -> None:
    instant = datetime(2024, 1, 2, 3, 4, 5, tzinfo=UTC)
    cases = {
        "tinyint": (pa.array([-1, None], pa.int8()), -1),
        "bigint": (pa.array([2**32 - 1, None], pa.uint32()), 2**32 - 1),
        "decimal(20,0)": (pa.array([2**64 - 1, None], pa.uint64()), 2**64 - 1),
        "date": (pa.array([instant.date(), None], pa.date64()), instant.date()),
        "timestamp": (pa.array([instant, None], pa.timestamp("ns", "Asia/Tokyo")), instant),
        "string": (pa.array([time(1, 2, 3), None], pa.time32("s")), "01:02:03"),
        "array<string>": (pa.array([["a"], None], pa.large_list(pa.dictionary(pa.int8(), pa.string()))), ["a"]),
        "double": (pa.array([1.5, None], pa.run_end_encoded(pa.int32(), pa.float64())), 1.5),
        "binary": (pa.array([b"0123456789abcdef", None], pa.uuid()), b"0123456789abcdef"),
    }
    reader = plan(compress(pa.table({name: array for name, (array, _) in cases.items()}), tmp_path / "t.frpage"))
    assert [field.dataType.simpleString() for field in reader.schema] == list(cases)
    assert run(reader).to_pydict() == {name: [value, None] for name, (_, value) in cases.items()}


def test_nanoseconds_are_never_dropped(tmp_path: Path) -> None:
    path = compress_text(tmp_path / "t.frpage", "at\n2024-01-02 03:04:05.000000001\n")
    with pytest.raises(FrpageError, match="column 'at' does not fit"):
        read(path)
    assert run(plan(path, StructType().add("at", StringType())))["at"].to_pylist() == ["2024-01-02 03:04:05.000000001"]


def test_columns_are_chosen_by_option_or_by_schema(folder: Path) -> None:
    table = pa.table({"a": ["1"], "b": ["2"], "a,b": ["3"], ' "x" ': ["4"]})
    write(folder, table)
    assert read(folder, columns="a, b") == table.select(["a", "b"])
    schema = StructType().add(' "x" ', StringType()).add("a,b", StringType())
    assert run(plan(folder, schema)) == table.select([3, 2])
    with pytest.raises(FrpageError, match="no column 'c'"):
        read(folder, columns="c")


def test_where_takes_parameters(folder: Path) -> None:
    write(folder, numbers(0, 10))
    assert read(folder, where="n < ? or n > ?", parameters="[1, 8]")["n"].to_pylist() == [0, 9]


def test_a_planned_read_outlasts_an_append_but_not_an_overwrite(folder: Path) -> None:
    write(folder, numbers(0, 2))
    reader = plan(folder)
    write(folder, numbers(2, 4))
    assert run(reader) == numbers(0, 2)
    write(folder, numbers(5, 7), overwrite=True)
    with pytest.raises(FrpageError, match="has changed since"):
        run(reader)


@pytest.mark.parametrize("changed", ["1.frpage", "2.frpage"])
def test_a_part_that_is_added_or_replaced_after_planning_is_an_error(folder: Path, changed: str) -> None:
    compress_text(folder / "2.frpage", "n\n1\n")
    reader = plan(folder)
    compress_text(folder / changed, "n\n2\n")
    with pytest.raises(FrpageError, match="has changed since"):
        run(reader)


def test_damage_is_an_error_and_not_a_shorter_table(tmp_path: Path) -> None:
    path = compress(scattered(0, 70_000), tmp_path / "t.frpage")
    offset = json.loads(frc("info", path, "--pages", "--json"))["pageList"][-1]["offset"]
    data = bytearray(path.read_bytes())
    data[offset + 20] ^= 1
    path.write_bytes(data)
    with pytest.raises(FrpageError, match="damaged"):
        read(path)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({}, "absent.frpage: "), ({"frc": "no-such-frc"}, "cannot run no-such-frc"), ({"path": ""}, "no path")],
)
def test_a_failure_names_its_cause(tmp_path: Path, options: dict[str, str], cause: str) -> None:
    with pytest.raises(FrpageError, match=cause):
        read(tmp_path / "absent.frpage", **options)
