"""A standalone master and two workers, on loopback."""

import os
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
import pyspark
from pyspark.sql import SparkSession

HOST = "127.0.0.1"
SPARK_HOME = Path(pyspark.__file__).parent
PATIENCE_SECONDS = 1800
# Six JVMs share the machine, and live for minutes.
JAVA_OPTIONS = "-XX:+UseSerialGC -XX:TieredStopAtLevel=1"
# A busy machine must not look like a lost one.
SETTINGS = {
    "spark.master.rest.enabled": "false",
    "spark.worker.timeout": "900",
    "spark.network.timeout": "900s",
    "spark.python.authenticate.socketTimeout": "900s",
    "spark.driver.host": HOST,
    "spark.driver.bindAddress": HOST,
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.executor.extraJavaOptions": JAVA_OPTIONS,
    "spark.driver.extraJavaOptions": JAVA_OPTIONS,
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.session.timeZone": "America/New_York",
    "spark.sql.python.filterPushdown.enabled": "true",
}


def wait_until(condition: Callable[[], bool], what: str) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.2)


def is_alive(process: psutil.Process) -> bool:
    with suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


@dataclass
class Cluster:
    session: SparkSession
    workers: list[psutil.Process]
    # Children of a killed executor, which no longer descend from a worker.
    orphans: list[psutil.Process]

    def executors(self) -> list[psutil.Process]:
        # A worker may inherit a dead shell from the script that started it, and never reaps that.
        children = [child for worker in self.workers for child in worker.children()]
        return [child for child in children if is_alive(child)]

    def kill_executor_of(self, pid: int) -> None:
        """Only a child of this cluster's workers can be chosen."""
        (executor,) = set(self.executors()) & set(psutil.Process(pid).parents())
        self.orphans += executor.children(recursive=True)
        executor.kill()


def kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()


@contextmanager
def daemon(log: Path, ready: str, role: str, *arguments: str) -> Iterator[tuple[psutil.Process, Callable[[], bool]]]:
    command = [str(SPARK_HOME / "bin" / "spark-class"), f"org.apache.spark.deploy.{role}"]
    command += ["--host", HOST, "--webui-port", "0", *arguments]
    with log.open("w") as output:
        process = psutil.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)

    def is_ready() -> bool:
        assert process.poll() is None, log.read_text()
        return ready in log.read_text()

    try:
        yield process, is_ready
    finally:
        with suppress(psutil.NoSuchProcess):
            # It is stopped first, so that it starts no new child.
            process.suspend()
            kill([*process.children(recursive=True), process])
        process.wait()


def free_port() -> int:
    with socket.create_server((HOST, 0)) as server:
        return int(server.getsockname()[1])


@contextmanager
def running_cluster(folder: Path) -> Iterator[Cluster]:
    (folder / "spark-defaults.conf").write_text("".join(f"{name} {value}\n" for name, value in SETTINGS.items()))
    os.environ.update(
        SPARK_HOME=str(SPARK_HOME),
        SPARK_CONF_DIR=str(folder),
        SPARK_LOCAL_DIRS=str(folder),
        SPARK_LOCAL_IP=HOST,
        SPARK_DAEMON_JAVA_OPTS=JAVA_OPTIONS,
        PYSPARK_PYTHON=sys.executable,
    )
    port = str(free_port())
    address = f"spark://{HOST}:{port}"
    orphans: list[psutil.Process] = []
    with ExitStack() as stack:
        stack.callback(kill, orphans)
        master = ["master.Master", "--port", port]
        wait_until(stack.enter_context(daemon(folder / "master.log", "New state: ALIVE", *master))[1], "the master")
        workers = []
        for name in ("one", "two"):
            worker = ["worker.Worker", "--cores", "1", "--memory", "1g", "--work-dir", str(folder / name), address]
            workers.append(stack.enter_context(daemon(folder / f"{name}.log", "Successfully registered", *worker)))
        for _, is_ready in workers:
            wait_until(is_ready, "a worker")
        session = SparkSession.builder.master(address).config("spark.sql.warehouse.dir", str(folder)).getOrCreate()
        stack.callback(session.stop)
        cluster = Cluster(session, [process for process, _ in workers], orphans)
        wait_until(lambda: len(cluster.executors()) == 2, "two executors")
        yield cluster
