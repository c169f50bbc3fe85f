"""Calls the connector as Spark does, pickling included, with no JVM."""

import pickle
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar, cast

import pyarrow as pa
from pyspark.sql.datasource import Filter, WriterCommitMessage
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema
from pyspark.sql.types import StructType

from pyspark_frpage import FrpageDataSource
from pyspark_frpage.reader import Reader
from pyspark_frpage.writer import Writer

ROOT = Path(__file__).parents[3]
T = TypeVar("T")


def sent(value: T) -> T:
    return cast(T, pickle.loads(pickle.dumps(value)))


def frc(*arguments: str | Path) -> str:
    return subprocess.run(["frc", *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def compress(table: pa.Table, path: Path) -> Path:
    source = path.with_suffix(".arrows")
    with pa.ipc.new_stream(source, table.schema) as stream:
        stream.write_table(table)
    frc("compress", source, "-o", path, "--quiet")
    return path


def start_job(folder: Path, schema: pa.Schema, overwrite: bool = False, **options: str) -> Writer:
    source = FrpageDataSource({"path": str(folder), **options})
    return sent(cast(Writer, source.writer(from_arrow_schema(schema), overwrite)))


def run_task(writer: Writer, table: pa.Table) -> WriterCommitMessage | None:
    return sent(sent(writer).write(iter(table.to_batches(1000))))


def write(folder: Path, *tasks: pa.Table, overwrite: bool = False, **options: str) -> None:
    writer = start_job(folder, tasks[0].schema, overwrite, **options)
    writer.commit([run_task(writer, table) for table in tasks])


def plan(path: Path | str, schema: StructType | None = None, /, **options: str) -> Reader:
    source = FrpageDataSource({"path": str(path), **options})
    return sent(cast(Reader, source.reader(schema or source.schema())))


def run(reader: Reader, filters: Sequence[Filter] = ()) -> pa.Table:
    if filters:
        reader = sent(reader)
        assert list(reader.pushFilters(list(filters))) == list(filters)
    batches = [batch for split in reader.partitions() for batch in sent(reader).read(sent(split))]
    return pa.Table.from_batches(batches, to_arrow_schema(reader.schema, timezone="UTC"))


def read(path: Path, /, **options: str) -> pa.Table:
    return run(plan(path, None, **options))


def numbers(start: int, end: int) -> pa.Table:
    return pa.table({"n": pa.array(range(start, end), pa.int64())})


def numbers_in(folder: Path) -> list[int]:
    """As frc itself reads the folder."""
    return [int(line) for line in frc("extract", folder, "--format=csv", "--no-header").split()]
