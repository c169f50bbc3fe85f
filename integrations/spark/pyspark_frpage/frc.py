"""Runs the frc command. Arguments go to it as a list, never through a shell."""

import json
import subprocess
import tempfile
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NotRequired, TypedDict, cast

import pyarrow as pa

from .errors import FrpageError


class ColumnInfo(TypedDict):
    name: str
    type: str


class PartInfo(TypedDict):
    file: str
    pages: int
    bytes: int


class Info(TypedDict):
    pages: int
    bytes: int
    columns: list[ColumnInfo]
    parts: NotRequired[list[PartInfo]]


class Stats(TypedDict):
    pagesTotal: int
    versions: NotRequired[list[str]]


@dataclass(frozen=True)
class Run:
    process: subprocess.Popen[bytes]
    input: IO[bytes]
    output: IO[bytes]
    messages: IO[bytes]

    def finish(self) -> str:
        """Waits for frc to succeed, and gives its standard error."""
        status = self.process.wait()
        self.messages.seek(0)
        text = self.messages.read().decode(errors="replace").strip()
        if status != 0:
            raise FrpageError(text or f"frc ended with status {status}")
        return text

    def stats(self) -> Stats:
        """Finishes a command that was given --stats."""
        return cast(Stats, json.loads(self.finish().rpartition("\n")[2]))


@dataclass(frozen=True)
class Frc:
    command: str

    def info(self, inputs: Sequence[str]) -> Info:
        with self._start("info", *inputs, "--json") as run:
            report = run.output.read()
            run.finish()
        return cast(Info, json.loads(report))

    def remote_versions(self, inputs: Sequence[str]) -> list[str]:
        with self._start("extract", *inputs, "--pages=0:0", "--format=csv", "--stats") as run:
            run.output.read()
            return run.stats().get("versions", [])

    def schema(self, inputs: Sequence[str]) -> pa.Schema:
        """Some types depend on the selected values, so this asks for every row, and stops before the first."""
        with self._extract(inputs, ["--pages=0:"]) as (_, stream):
            fields = stream.schema
        # An Arrow schema may have empty or repeated names. frc's own are unique, and have no spaces around them.
        names = [column["name"] for column in self.info(inputs)["columns"]]
        pairs = zip(fields, names, strict=True)
        return pa.schema(field if field.name.strip() == name else field.with_name(name) for field, name in pairs)

    def batches(
        self, inputs: Sequence[str], flags: Sequence[str], check: Callable[[Stats], None]
    ) -> Generator[pa.RecordBatch]:
        """At the end, `check` is told what table they came from."""
        with self._extract(inputs, [*flags, "--stats"]) as (run, stream):
            yield from stream
            # A stream that is cut between two batches looks whole, so only the exit status can tell.
            stats = run.stats()
        check(stats)

    def compress(self, schema: pa.Schema, batches: Iterable[pa.RecordBatch], output: Path, flags: list[str]) -> None:
        rows = 0
        # Spark gives a task one core.
        with self._start("compress", "-", f"--output={output}", "--threads=1", "--json", *flags) as run:
            try:
                stream = pa.ipc.new_stream(run.input, schema)
                for batch in batches:
                    rows += batch.num_rows
                    stream.write_batch(batch)
                stream.close()
                run.input.close()
            except BrokenPipeError:
                # If frc failed, its message says why. If the batches did, it must not be left waiting for more.
                with suppress(BrokenPipeError):
                    run.input.close()
                run.finish()
                raise
            report = run.output.read()
            run.finish()
        if json.loads(report)["rows"] != rows:
            raise FrpageError(f"{output}: frc did not take all {rows} rows")

    @contextmanager
    def _extract(self, inputs: Sequence[str], flags: Sequence[str]) -> Iterator[tuple[Run, pa.RecordBatchReader]]:
        with self._start("extract", *inputs, "--format=arrow-stream", *flags) as run:
            try:
                yield run, pa.ipc.open_stream(run.output)
            except (pa.ArrowInvalid, OSError):
                # If frc failed, its message says why the stream broke off.
                run.output.close()
                run.finish()
                raise

    @contextmanager
    def _start(self, *arguments: str) -> Iterator[Run]:
        """frc does not outlive the block. Its messages go to a file, since a full pipe would stall it."""
        with tempfile.TemporaryFile() as messages:
            pipe = subprocess.PIPE
            try:
                process = subprocess.Popen([self.command, *arguments], stdin=pipe, stdout=pipe, stderr=messages)
            except OSError as error:
                advice = "every machine needs frc on its PATH, or the option frc with the command's path"
                raise FrpageError(f"cannot run {self.command}: {error.strerror}; {advice}") from error
            run = Run(process, cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout), messages)
            try:
                yield run
            finally:
                process.terminate()
                run.output.close()
                with suppress(BrokenPipeError):
                    run.input.close()
                process.wait()
