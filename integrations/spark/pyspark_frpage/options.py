"""The options of `spark.read` and `df.write`, checked."""

import json
import os
import re
from collections.abc import Mapping
from pathlib import Path

from .errors import FrpageError
from .frc import Frc

SIZE_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30}
LEVEL_FLAGS: dict[str, list[str]] = {"fast": ["--fast"], "default": [], "best": ["--best"]}


def is_address(location: str) -> bool:
    return location.lower().startswith(("http://", "https://"))


def locate(location: str) -> str:
    """Makes a path absolute: executors have working folders of their own, and frc must not take it for a flag."""
    if is_address(location):
        return location
    path = re.sub(r"^file:(//)?(?=/)", "", location)
    if scheme := re.match(r"[A-Za-z][\w+.-]*://", path):
        raise FrpageError(f"frc does not reach {scheme[0]}; mount the storage at the same path on every machine")
    return os.path.join(os.getcwd(), path)


class Options:
    def __init__(self, given: Mapping[str, str]) -> None:
        self._given = {name.lower(): value for name, value in given.items()}
        self.frc = Frc(self._given.get("frc", "frc"))

    @property
    def inputs(self) -> list[str]:
        paths: list[str] = json.loads(self._given.get("paths", "[]"))
        if self._given.get("path"):
            paths.append(self._given["path"])
        if not paths:
            raise FrpageError("there is no path; give one to load() or save()")
        return [locate(path) for path in paths]

    @property
    def folder(self) -> Path:
        inputs = self.inputs
        if len(inputs) > 1 or is_address(inputs[0]):
            raise FrpageError("a dataset is written to one folder of a file system")
        return Path(inputs[0]).resolve()

    @property
    def columns(self) -> list[str] | None:
        names = self._given.get("columns")
        return None if names is None else [name.strip() for name in names.split(",")]

    @property
    def where_flags(self) -> list[str]:
        return self._flags({"where": "--where", "parameters": "--parameters"})

    @property
    def push_filters(self) -> bool:
        value = self._given.get("pushfilters", "false").lower()
        if value not in ("true", "false"):
            raise FrpageError(f"pushFilters is true or false, not {value!r}")
        if value == "true" and self.where_flags:
            raise FrpageError("give either where or pushFilters, not both")
        return value == "true"

    @property
    def split_bytes(self) -> int:
        text = self._given.get("splitsize", "16M")
        size = re.fullmatch(r"([1-9][0-9]*)([KMG]?)", text.upper())
        if size is None:
            raise FrpageError(f"splitSize is a size such as 16M, not {text!r}")
        return int(size[1]) * SIZE_UNITS[size[2]]

    @property
    def compress_flags(self) -> list[str]:
        level = self._given.get("level", "default")
        if level not in LEVEL_FLAGS:
            raise FrpageError(f"level is fast, default or best, not {level!r}")
        # Spark promises no order of rows, so a sorted part need not keep one.
        discard = ["--discard-order"] if "key" in self._given else []
        return LEVEL_FLAGS[level] + self._flags({"key": "--key", "pagesize": "--page-size"}) + discard

    def _flags(self, flags: Mapping[str, str]) -> list[str]:
        return [f"{flag}={self._given[name]}" for name, flag in flags.items() if name in self._given]
