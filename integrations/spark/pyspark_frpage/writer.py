from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

import pyarrow as pa
from pyspark.sql.datasource import DataSourceArrowWriter, WriterCommitMessage
from pyspark.sql.types import StructType

from .errors import FrpageError
from .options import Options
from .schema import arrow_schema, conform, spark_schema
from .staging import Staging


@dataclass
class Written(WriterCommitMessage):
    # None for a task with no rows.
    attempt: str | None


class Writer(DataSourceArrowWriter):
    """Each attempt of a task writes a file of its own, and only those that Spark reports to `commit` become parts."""

    def __init__(self, options: Options, schema: StructType, overwrite: bool) -> None:
        names = schema.names
        if not names or "" in names or len(set(names)) < len(names):
            raise FrpageError(f"a table needs columns, each with a name of its own, not {names}")
        self.frc, self.flags, self.overwrite = options.frc, options.compress_flags, overwrite
        self.schema = arrow_schema(schema.toNullable())
        self.staging = Staging(options.folder)
        self._existing_parts()
        self.staging.attempts.mkdir(parents=True)

    def write(self, iterator: Iterator[pa.RecordBatch]) -> Written:
        batches = (conform(batch, self.schema) for batch in iterator if batch.num_rows > 0)
        first = next(batches, None)
        return Written(None if first is None else self._compress(chain([first], batches)))

    def commit(self, messages: list[WriterCommitMessage | None]) -> None:
        staging = self.staging
        with staging.locked():
            try:
                written = [message for message in messages if isinstance(message, Written)]
                if len(written) < len(messages):
                    raise FrpageError(f"{staging.folder}: a task did not report its part")
                attempts = [message.attempt for message in written if message.attempt]
                existing = self._existing_parts()
                if not attempts and (self.overwrite or not existing):
                    # A table with no rows still has a schema.
                    attempts = [self._compress([])]
                staging.build(attempts, dropped=existing if self.overwrite else [])
                # Fails unless the parts open as one table.
                self.frc.info([str(staging.next)])
                staging.publish()
            finally:
                staging.discard()

    def abort(self, messages: list[WriterCommitMessage | None]) -> None:
        self.staging.discard()

    def _compress(self, batches: Iterable[pa.RecordBatch]) -> str:
        attempt = self.staging.new_attempt()
        self.frc.compress(self.schema, batches, attempt, self.flags)
        return attempt.name

    def _existing_parts(self) -> list[str]:
        """Fails if the rows cannot be appended to them."""
        folder, parts = self.staging.folder, self.staging.parts()
        if parts and not self.overwrite:
            old, new = (spark_schema(schema).simpleString() for schema in (self.frc.schema([str(folder)]), self.schema))
            if old != new:
                raise FrpageError(f"{folder}: its columns are {old}, so it cannot take rows of {new}")
        return parts
