import os
import shutil
import signal
from collections.abc import Iterator
from pathlib import Path

import pytest
from cluster import Cluster, running_cluster
from local import ROOT
from pyspark.sql import SparkSession


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory: pytest.TempPathFactory) -> None:
    """Puts this checkout's frc first on the PATH, which the cluster inherits."""
    folder = tmp_path_factory.mktemp("bin")
    (folder / "frc").symlink_to(ROOT / "bin" / "frc.js")
    os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"
    # As after Ctrl-C, the fixtures then stop what they started.
    for name in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(name, signal.default_int_handler)


@pytest.fixture(scope="session")
def cluster(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Cluster]:
    with running_cluster(tmp_path_factory.mktemp("cluster")) as started:
        yield started


@pytest.fixture(scope="session")
def spark(cluster: Cluster) -> SparkSession:
    return cluster.session


@pytest.fixture
def folder(tmp_path: Path) -> Iterator[Path]:
    """A dataset's folder, not yet made, and alone in its parent."""
    yield tmp_path / "data" / "table"
    shutil.rmtree(tmp_path / "data", ignore_errors=True)
