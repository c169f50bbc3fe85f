"""Checks frc's Arrow and Parquet with pyarrow and DuckDB: python check.py [SHARED_FOLDER [PATTERN]]"""

import os
import re
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory

import parquet_hints
import text_inputs
import typed_inputs


def passes(check: typed_inputs.Check) -> bool:
    name, run = check
    try:
        with TemporaryDirectory() as folder:
            run(Path(folder))
    except Exception:  # noqa: BLE001
        print(f"FAILED {name}\n{traceback.format_exc(limit=-2)}", flush=True)
        return False
    return True


def main(shared: str = "../shared", wanted: str = "") -> int:
    checks = [*typed_inputs.checks(Path(shared)), *parquet_hints.checks(), *text_inputs.checks(Path(shared))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(passes, [check for check in checks if re.search(wanted, check[0])]))
    print(f"{results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
