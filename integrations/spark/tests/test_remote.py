import json
import re
import zlib
from collections.abc import Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest
from local import compress, numbers, plan, run

from pyspark_frpage.errors import FrpageError

SECRET = "hunter2"


@pytest.fixture
def link(tmp_path: Path) -> Iterator[str]:
    """A signed address of t.frpage in `tmp_path`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            file = (tmp_path / "t.frpage").read_bytes()
            first, last = map(int, re.findall(r"\d+", self.headers["Range"]))
            part = file[first : last + 1]
            self.send_response_only(206)
            self.send_header("ETag", f'"{zlib.adler32(file)}"')
            self.send_header("Content-Range", f"bytes {first}-{first + len(part) - 1}/{len(file)}")
            self.send_header("Content-Length", str(len(part)))
            self.end_headers()
            self.wfile.write(part)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever).start()
        yield f"http://127.0.0.1:{server.server_port}/t.frpage?signature={SECRET}"
        server.shutdown()


@pytest.mark.parametrize("local_parts", [0, 1])
def test_a_link_is_read_until_its_file_is_replaced(link: str, tmp_path: Path, local_parts: int) -> None:
    compress(numbers(10 * local_parts, 20), tmp_path / "t.frpage")
    local = [str(compress(numbers(0, 10), tmp_path / "local.frpage")) for _ in range(local_parts)]
    reader = plan(link, paths=json.dumps(local))
    assert run(reader) == numbers(0, 20)

    # It has as many pages as before.
    compress(numbers(30, 40), tmp_path / "new.frpage").replace(tmp_path / "t.frpage")
    with pytest.raises(FrpageError, match="has changed since the query was planned") as failure:
        run(reader)
    assert SECRET not in str(failure.value)
