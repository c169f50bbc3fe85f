"""Runs one of the Python peers for python-peers.js.

peer.py write FORMAT FILE CSV THREADS
peer.py read FORMAT FILE    answers each line of JSON on standard input with one on standard output
"""

import json
import sys
import time

import pyarrow as pa
import pyarrow.csv

from formats import FORMATS, Cells, Reader


def scan(reader: Reader, pick: list[int]) -> dict[str, object]:
    picked: list[Cells] = []
    row_count = 0
    started = time.perf_counter()
    for batch in reader.scan():
        end = row_count + batch.row_count
        while len(picked) < len(pick) and pick[len(picked)] < end:
            picked.append(batch.cells(pick[len(picked)] - row_count))
        row_count = end
    return {"seconds": time.perf_counter() - started, "rowCount": row_count, "picked": picked}


def read_rows(reader: Reader, rows: list[int]) -> dict[str, object]:
    assert reader.row is not None
    started = time.perf_counter()
    for row in rows:
        last = reader.row(row)
    return {"seconds": time.perf_counter() - started, "last": last}


def main(action: str, name: str, path: str, source: str = "", threads: str = "1") -> None:
    write, open_reader = FORMATS[name]
    pa.set_cpu_count(int(threads))
    if action == "write":
        write(pyarrow.csv.read_csv(source), path, int(threads))
        return
    reader = open_reader(path)
    for line in sys.stdin:
        request = json.loads(line)
        answer = scan(reader, request["pick"]) if "pick" in request else read_rows(reader, request["rows"])
        print(json.dumps(answer, default=str), flush=True)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except ValueError as error:
        sys.exit(str(error))
