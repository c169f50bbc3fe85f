"""Changes a dataset's folder in one step: the next state is built beside it, and the two change places.

.sales.JOB/attempts/   a file for each attempt of each task
.sales.JOB/next/       the attempts that Spark accepted, and hard links to what stays of sales/
"""

import ctypes
import errno
import fcntl
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from secrets import token_hex

from .errors import FrpageError

AT_FDCWD = -100
RENAME_EXCHANGE = 2


def is_part(name: str) -> bool:
    return not name.startswith((".", "_")) and name.lower().endswith(".frpage")


def is_own_part(file: str) -> bool:
    return re.fullmatch(r"spark-\d{20}-[0-9a-f]{8}-\d+\.frpage", Path(file).name) is not None


def exchange(one: Path, other: Path) -> bool:
    """False where the system or the file system, such as NFS, cannot swap two names at once."""
    rename = getattr(ctypes.CDLL(None, use_errno=True), "renameat2", None)
    if rename is None:
        return False
    if rename(AT_FDCWD, bytes(one), AT_FDCWD, bytes(other), RENAME_EXCHANGE) == 0:
        return True
    code = ctypes.get_errno()
    if code in (errno.EINVAL, errno.ENOSYS, errno.EOPNOTSUPP):
        return False
    raise OSError(code, os.strerror(code), str(other))


def link_or_copy(source: str, target: str) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


@contextmanager
def opened(folder: Path) -> Iterator[int]:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


class Staging:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        # The time comes first, so that the rows of later jobs come later.
        self.job = f"{datetime.now(UTC):%Y%m%d%H%M%S%f}-{token_hex(4)}"
        self.root = folder.parent / f".{folder.name}.{self.job}"
        self.attempts, self.next = self.root / "attempts", self.root / "next"
        # Outside the root, which is removed whatever happens.
        self.old = folder.parent / f"{self.root.name}.old"

    def parts(self) -> list[str]:
        """Those that the folder holds now. Fails if it cannot be a dataset's own."""
        if not self.folder.exists():
            return []
        if not self.folder.is_dir():
            raise FrpageError(f"{self.folder}: is a file, and a dataset is a folder")
        if os.path.ismount(self.folder):
            raise FrpageError(f"{self.folder}: is a mount point; write to a folder inside it")
        entries = [entry for entry in self.folder.iterdir() if not entry.name.startswith((".", "_"))]
        if inner := next((entry for entry in entries if entry.is_dir()), None):
            raise FrpageError(f"{self.folder}: holds the folder {inner.name}; give the dataset a folder of its own")
        return [entry.name for entry in entries if is_part(entry.name)]

    def new_attempt(self) -> Path:
        if not self.attempts.is_dir():
            raise FrpageError(f"{self.attempts}: is not here; the job is over, or the machines do not share the folder")
        return self.attempts / f"{token_hex(16)}.frpage"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Of two jobs that commit at once, each must see the other's parts. The parent is never replaced."""
        with opened(self.folder.parent) as descriptor:
            fcntl.flock(descriptor, fcntl.LOCK_EX)
            yield

    def build(self, attempts: Sequence[str], dropped: Sequence[str]) -> None:
        if self.folder.exists():
            shutil.copytree(
                self.folder,
                self.next,
                symlinks=True,
                copy_function=link_or_copy,
                ignore=lambda inside, _: dropped if Path(inside) == self.folder else [],
            )
        else:
            self.next.mkdir()
        for number, name in enumerate(attempts):
            (self.attempts / name).rename(self.next / f"spark-{self.job}-{number:05}.frpage")
        with opened(self.next) as descriptor:
            os.fsync(descriptor)

    def publish(self) -> None:
        if not self.folder.exists():
            self.next.rename(self.folder)
        elif not exchange(self.next, self.folder):
            self.folder.rename(self.old)
            self.next.rename(self.folder)
            self.old.rename(self.next)
        with opened(self.folder.parent) as descriptor:
            os.fsync(descriptor)

    def discard(self) -> None:
        if self.old.exists() and not self.folder.exists():
            self.old.rename(self.folder)
        shutil.rmtree(self.root, ignore_errors=True)
