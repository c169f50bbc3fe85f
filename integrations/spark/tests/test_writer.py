import os
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pyarrow as pa
import pytest
from local import numbers, numbers_in, read, run_task, start_job, write

from pyspark_frpage import staging
from pyspark_frpage.errors import FrpageError

SCHEMA = numbers(0, 0).schema


@pytest.mark.parametrize("can_exchange", [True, False])
def test_append_adds_and_overwrite_replaces_only_parts(
    folder: Path, monkeypatch: pytest.MonkeyPatch, can_exchange: bool
) -> None:
    if not can_exchange:
        monkeypatch.setattr(staging, "exchange", lambda *_: False)
    write(folder, numbers(0, 2), numbers(2, 2), numbers(2, 4))
    (folder / "README").write_text("notes")
    folder.chmod(0o750)
    write(folder, numbers(4, 6))
    assert numbers_in(folder) == list(range(6))
    write(folder, numbers(7, 8), overwrite=True)
    assert numbers_in(folder) == [7]
    assert (folder / "README").read_text() == "notes"
    assert folder.stat().st_mode & 0o777 == 0o750
    assert os.listdir(folder.parent) == [folder.name]


def test_only_the_reported_attempt_counts_and_not_before_the_commit(folder: Path) -> None:
    write(folder, numbers(0, 1))
    writer = start_job(folder, SCHEMA)
    attempts = [run_task(writer, numbers(1, 3)) for _ in range(2)]
    assert numbers_in(folder) == [0]
    writer.commit(attempts[1:])
    with pytest.raises(FrpageError, match="the job is over"):
        run_task(writer, numbers(1, 3))
    assert numbers_in(folder) == [0, 1, 2]
    assert os.listdir(folder.parent) == [folder.name]


def test_a_task_whose_rows_break_off_fails(folder: Path) -> None:
    def batches() -> Iterator[pa.RecordBatch]:
        yield from numbers(0, 5).to_batches()
        raise EOFError

    writer = start_job(folder, SCHEMA)
    with pytest.raises(EOFError):
        writer.write(batches())
    with pytest.raises(FrpageError, match="did not report"):
        writer.commit([None])
    assert os.listdir(folder.parent) == []


def test_a_commit_that_fails_between_two_renames_restores_the_folder(
    folder: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    write(folder, numbers(0, 2))
    rename = Path.rename

    def failing(source: Path, target: Path) -> Path:
        if source.name == "next":
            raise OSError("the disk went away")
        return rename(source, target)

    monkeypatch.setattr(staging, "exchange", lambda *_: False)
    monkeypatch.setattr(Path, "rename", failing)
    with pytest.raises(OSError, match="went away"):
        write(folder, numbers(5, 6), overwrite=True)
    assert numbers_in(folder) == [0, 1]


def test_jobs_that_commit_at_once_all_count(folder: Path) -> None:
    writers = [start_job(folder, SCHEMA) for _ in range(3)]
    messages = [run_task(writer, numbers(place, place + 1)) for place, writer in enumerate(writers)]
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda writer, message: writer.commit([message]), writers, messages))
    assert numbers_in(folder) == [0, 1, 2]


def test_rows_of_another_schema_are_refused_at_the_start_and_at_the_commit(folder: Path) -> None:
    words = pa.table({"n": ["x"]})
    early = start_job(folder, words.schema)
    write(folder, numbers(0, 1))
    refusal = "its columns are struct<n:bigint>, so it cannot take rows of struct<n:string>"
    with pytest.raises(FrpageError, match=refusal):
        start_job(folder, words.schema)
    with pytest.raises(FrpageError, match=refusal):
        early.commit([run_task(early, words)])
    assert numbers_in(folder) == [0]


def test_a_table_with_no_rows_keeps_its_schema_and_takes_more(folder: Path) -> None:
    write(folder, numbers(0, 0))
    assert read(folder) == numbers(0, 0)
    write(folder, numbers(0, 2))
    assert read(folder) == numbers(0, 2)


def test_options_reach_frc_and_its_refusals_come_back(folder: Path) -> None:
    write(folder, pa.table({"n": [3, 1, 2] * 1000}), key="n", level="fast")
    assert numbers_in(folder) == sorted([3, 1, 2] * 1000)
    with pytest.raises(FrpageError, match='no column "absent"'):
        write(folder, numbers(0, 200_000), key="absent")


def test_a_place_that_cannot_be_a_dataset_is_refused(tmp_path: Path) -> None:
    (tmp_path / "inner").mkdir()
    (tmp_path / "file").touch()
    for path, cause in [(tmp_path, "holds the folder inner"), (tmp_path / "file", "is a file")]:
        with pytest.raises(FrpageError, match=cause):
            start_job(path, SCHEMA, True)
    with pytest.raises(FrpageError, match="does not reach s3a://"):
        start_job(tmp_path, SCHEMA, path="s3a://bucket/table")
    with pytest.raises(FrpageError, match="a name of its own"):
        start_job(tmp_path / "inner", pa.schema([("a", pa.int8())] * 2))
