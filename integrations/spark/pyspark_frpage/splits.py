"""Cuts a table into the ranges of pages that tasks read."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from pyspark.sql.datasource import InputPartition

from .errors import FrpageError
from .frc import Frc, Info, PartInfo, Stats
from .options import is_address
from .staging import is_own_part

CHANGED = "has changed since the query was planned; load it again"


def version_of(file: str) -> tuple[int, int]:
    try:
        status = os.stat(file)
    except FileNotFoundError:
        raise FrpageError(f"{file}: is not on this machine, or {CHANGED}") from None
    return status.st_size, status.st_mtime_ns


@dataclass
class Snapshot:
    """What frc opens, as it was when its pages were counted. In any other state, their numbers mean other rows."""

    inputs: Sequence[str]
    pages: int
    versions: dict[str, tuple[int, int]]
    remote_versions: list[str]

    @classmethod
    def take(cls, inputs: Sequence[str], parts: Sequence[PartInfo], remote_versions: list[str]) -> "Snapshot":
        versions = {part["file"]: version_of(part["file"]) for part in parts if not is_address(part["file"])}
        return cls(inputs, sum(part["pages"] for part in parts), versions, remote_versions)

    def check(self, stats: Stats | None = None) -> None:
        for file, version in self.versions.items():
            if version_of(file) != version:
                raise FrpageError(f"{file}: {CHANGED}")
        if stats and (stats["pagesTotal"], stats.get("versions", [])) != (self.pages, self.remote_versions):
            raise FrpageError(f"the table {CHANGED}")


@dataclass
class Split(InputPartition):
    # The snapshots stay with the reader, since one may list thousands of files.
    snapshot: int
    start: int
    end: int


def page_ranges(part: PartInfo, first: int, split_bytes: int) -> Iterator[tuple[int, int]]:
    count = min(-(-part["bytes"] // split_bytes), part["pages"])
    return pairwise(first + part["pages"] * step // max(count, 1) for step in range(count + 1))


def plan_splits(frc: Frc, inputs: Sequence[str], split_bytes: int) -> tuple[Info, list[Snapshot], list[Split]]:
    """Parts that the connector wrote share one schema, so each is opened alone, and an append does not disturb it.

    Other parts may need the rest of their dataset to settle their types, such as whether 01/02 is in January.
    """
    # The versions come first, so that a file which is replaced before its pages are counted fails the tasks too.
    remote_versions = frc.remote_versions(inputs) if any(map(is_address, inputs)) else []
    info = frc.info(inputs)
    parts = info.get("parts") or [PartInfo(file=inputs[0], pages=info["pages"], bytes=info["bytes"])]
    if all(is_own_part(part["file"]) and not is_address(part["file"]) for part in parts):
        groups: list[tuple[Sequence[str], list[PartInfo]]] = [([part["file"]], [part]) for part in parts]
    else:
        groups = [(inputs, parts)]
    splits: list[Split] = []
    for number, (_, members) in enumerate(groups):
        first = 0
        for part in members:
            splits += [Split(number, start, end) for start, end in page_ranges(part, first, split_bytes)]
            first += part["pages"]
    return info, [Snapshot.take(*group, remote_versions) for group in groups], splits
