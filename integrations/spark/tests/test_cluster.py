"""The connector in Spark itself. TPCH_SCALE sets the size of the generated `lineitem`."""

import json
import os
import shlex
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from ipaddress import ip_address
from pathlib import Path
from threading import Event
from typing import TypeVar

import psutil
import pytest
from cluster import Cluster, kill, wait_until
from local import ROOT, frc, numbers, numbers_in, write
from pyspark.sql import DataFrame, Row, SparkSession
from pyspark.sql import functions as F

T = TypeVar("T")
SCALE = os.environ.get("TPCH_SCALE", "0.01")
# Stands in for frc. The second task to call it does its work, or some of it, and then hangs.
STALLING_FRC = """#!/bin/sh
case "$*" in *--threads=1* | *--stats*)
  if ! mkdir {signals}/first && mkdir {signals}/second; then
    frc "$@" | head -c 500000
    echo $$ > {signals}/writing && mv {signals}/writing {signals}/pid
    exec sleep 3600
  fi
esac 2> /dev/null
exec frc "$@"
"""
EVERY_TYPE = """
  select id, id % 2 = 0 as flag, tinyint(id) as tiny, smallint(-id) as small, int(id * 1000) as medium,
    9223372036854775807 - id as big, float(id / 3) as single, array(double('nan'), -0.0d, 1e300d)[id % 3] as real,
    cast(id / 7 as decimal(38, 20)) as exact, array('', 'NULL', 'a,"b"\\n', 'Ünï 😀')[id % 4] as `odd, "name"`,
    unhex(hex(id)) as bytes, date_add(date '1500-01-01', int(id * 9000)) as day,
    timestamp_micros(id * 86400123456) as instant, timestamp_ntz '2024-03-10 02:30:00.000001' as wall,
    make_dt_interval(int(id), 1, 2, 3.5) as span, array(id, null) as list, map(string(id), array(1.5)) as pairs,
    named_struct('at', timestamp_micros(id), 'inner', named_struct('s', 'x')) as record,
    parse_json('{"a":[1,"b"]}') as anything
  from range(0, 40, 1, 2)
"""


def tpch_query(number: int) -> str:
    script = f"console.log((await import('./dist/bench/tpch-queries.js')).TPCH_QUERIES[{number}])"
    return subprocess.check_output(["node", "--input-type=module", "--eval", script], cwd=ROOT, text=True)


def answer(frame: DataFrame, number: int) -> list[Row]:
    frame.createOrReplaceTempView("lineitem")
    return frame.sparkSession.sql(tpch_query(number)).collect()


def digest(frame: DataFrame) -> list[Row]:
    """Changes if a row is lost, repeated or altered."""
    return frame.select(F.count("*"), F.sum(F.xxhash64(*frame.columns).cast("decimal(38)"))).collect()


def with_executor_killed(cluster: Cluster, signals: Path, job: Callable[[str], T]) -> T:
    """Runs a job with a command for frc, and kills the executor of a task that is under way."""
    signals.mkdir()
    command, pid = signals / "frc", signals / "pid"
    command.write_text(STALLING_FRC.format(signals=shlex.quote(str(signals))))
    command.chmod(0o755)
    over = Event()

    def kill_once_stalled() -> None:
        wait_until(lambda: pid.exists() or over.is_set(), "a task to stall")
        assert not over.is_set(), "the job ended, and no task stalled"
        stalled = psutil.Process(int(pid.read_text()))
        try:
            cluster.kill_executor_of(stalled.pid)
        finally:
            kill([stalled])

    # The job stays on this thread: Spark finds Python sources only where the session is the active one.
    with ThreadPoolExecutor() as pool:
        killing = pool.submit(kill_once_stalled)
        try:
            result = job(str(command))
        finally:
            over.set()
    killing.result()
    return result


@pytest.fixture(scope="module")
def lineitem(spark: SparkSession, tmp_path_factory: pytest.TempPathFactory) -> DataFrame:
    folder = tmp_path_factory.mktemp("tpch")
    generate = [str(Path(sys.executable).with_name("tpchgen-cli")), "parquet", "--tables=lineitem", "--parts=2"]
    subprocess.run([*generate, f"--scale-factor={SCALE}", f"--output-dir={folder}"], check=True)
    return spark.read.parquet(str(folder / "lineitem"))


def test_every_type_comes_back_with_its_nulls(spark: SparkSession, folder: Path) -> None:
    rows = spark.sql(EVERY_TYPE)
    frame = rows.select([F.when(F.col("id") % 5 > 0, rows[f"`{name}`"]).alias(name) for name in rows.columns])
    frame.write.format("frpage").mode("append").save(str(folder))
    back = spark.read.format("frpage").load(str(folder))
    assert back.schema == frame.schema.toNullable()
    # As text, NaN equals itself and -0.0 differs from 0.0.
    assert repr(back.collect()) == repr(frame.collect())


def test_an_empty_frame_replaces_the_rows_and_keeps_its_schema(spark: SparkSession, folder: Path) -> None:
    write(folder, numbers(0, 3))
    spark.sql("select 1 as a, 'x' as b where false").write.format("frpage").mode("overwrite").save(str(folder))
    back = spark.read.format("frpage").load(str(folder))
    assert (back.schema.simpleString(), back.collect()) == ("struct<a:int,b:string>", [])


def test_a_failed_job_leaves_the_old_rows(spark: SparkSession, folder: Path) -> None:
    write(folder, numbers(0, 3))
    failing = spark.range(0, 100, 1, 2).selectExpr("if(id < 99, id, raise_error('the last row')) as n")
    with pytest.raises(Exception, match="the last row"):
        failing.write.format("frpage").mode("overwrite").save(str(folder))
    assert numbers_in(folder) == [0, 1, 2]
    assert os.listdir(folder.parent) == [folder.name]


def test_by_default_one_filter_does_not_reach_another_use_of_the_frame(spark: SparkSession, folder: Path) -> None:
    write(folder, numbers(0, 10))
    frame = spark.read.format("frpage").load(str(folder))
    assert frame.filter("n < 2").union(frame.filter("n > 6")).union(frame).count() == 2 + 3 + 10


def test_pushed_filters_reach_frc_and_spark_then_reuses_them(spark: SparkSession, folder: Path) -> None:
    write(folder, numbers(0, 10))
    frame = spark.read.format("frpage").option("pushFilters", True).load(str(folder))
    assert frame.filter("n < 2").count() == 2
    # This fault of Spark's is why pushFilters is off by default. Once Spark gives 10, it can be on.
    assert frame.count() == 2


def test_tpch_answers_match_parquet_though_executors_are_killed(
    cluster: Cluster, lineitem: DataFrame, folder: Path, tmp_path: Path
) -> None:
    def load(**options: str) -> DataFrame:
        return cluster.session.read.format("frpage").options(**options).load(str(folder))

    saving = lineitem.write.format("frpage").mode("overwrite")
    with_executor_killed(cluster, tmp_path / "write", lambda command: saving.save(str(folder), frc=command))
    assert os.listdir(folder.parent) == [folder.name]
    info = json.loads(frc("info", folder, "--json"))
    print(f"scale {SCALE}: {info['rows']} rows, {len(info['parts'])} parts, {info['bytes']} bytes")

    whole = with_executor_killed(cluster, tmp_path / "read", lambda command: digest(load(frc=command)))
    assert whole == digest(lineitem)
    assert whole[0][0] == info["rows"] > 0
    assert answer(load(), 1) == answer(lineitem, 1)
    pushed = load(pushFilters="true", columns="l_quantity,l_extendedprice,l_discount,l_shipdate")
    revenue = answer(lineitem, 6)
    assert answer(pushed, 6) == revenue
    print(f"query 6: {revenue}")


def test_the_cluster_listens_on_loopback_only(cluster: Cluster) -> None:
    connections = []
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            connections += process.net_connections()
    listening = [connection for connection in connections if connection.status == psutil.CONN_LISTEN]
    hosts = {connection.laddr.ip.removeprefix("::ffff:") for connection in listening}
    assert hosts
    assert [host for host in hosts if not ip_address(host).is_loopback] == []
