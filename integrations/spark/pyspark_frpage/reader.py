from collections.abc import Generator, Iterable, Sequence
from contextlib import closing

import pyarrow as pa
from pyspark.sql.datasource import DataSourceReader, Filter, InputPartition
from pyspark.sql.types import StructType

from .filters import compares_alike, where_flags
from .options import Options
from .schema import arrow_schema, conform, select, spark_schema
from .splits import Split, plan_splits


class Reader(DataSourceReader):
    def __init__(self, options: Options, schema: StructType) -> None:
        self.frc, self.inputs, self.schema = options.frc, options.inputs, schema
        self.where = options.where_flags
        info, self.snapshots, self.splits = plan_splits(self.frc, self.inputs, options.split_bytes)
        self.frc_types = {column["name"]: column["type"] for column in info["columns"]}

    def partitions(self) -> Sequence[InputPartition]:
        return self.splits

    def read(self, partition: InputPartition) -> Generator[pa.RecordBatch]:
        # Spark makes up a partition for a table with no pages.
        if not isinstance(partition, Split):
            return
        snapshot, schema = self.snapshots[partition.snapshot], arrow_schema(self.schema)
        flags = [f"--pages={partition.start}:{partition.end}", *self.where]
        names = [name if name in self.frc_types else name.strip() for name in schema.names]
        if names != list(self.frc_types):
            flags.append("--columns=" + ",".join(f'"{name}"' for name in names))
        snapshot.check()
        with closing(self.frc.batches(snapshot.inputs, flags, snapshot.check)) as batches:
            for batch in batches:
                yield conform(batch, schema)


class FilteringReader(Reader):
    """Apart from Reader, because Spark refuses a reader that has pushFilters unless a session allows it."""

    def pushFilters(self, filters: list[Filter]) -> Iterable[Filter]:
        # A schema may give a column another type, whose values are ordered otherwise.
        stored = spark_schema(select(self.frc.schema(self.inputs), self.schema.names))
        columns = {
            field.name
            for field, own in zip(self.schema, stored, strict=True)
            if field.dataType == own.dataType and compares_alike(own.dataType, self.frc_types.get(field.name, ""))
        }
        self.where = where_flags(filters, columns)
        # Spark tests the rows again, so frc need not take every filter.
        return filters
