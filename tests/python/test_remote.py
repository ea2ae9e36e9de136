"""dowse.dask through fsspec, on a web server and an S3 server on loopback: the result is whole, or
an error."""
import contextlib
import os
import pickle
import re
import signal
import threading
import traceback
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import distributed
import fsspec
import pandas
import pytest
from moto.server import ThreadedMotoServer

import dowse.dask
from support.packing import gzipped, zipped

TEXT = b"".join(b"%d owls, " % number for number in range(40_000))
FILES = {"plain": TEXT, "packed": gzipped(TEXT)}
BEGINS = [match.start() for match in re.finditer(b"owls, 1", TEXT)]
TABLE = pandas.DataFrame({"id": ["1", "2"], "text": ["wren", "owl"]})
RECORDS = {"a.jsonl": TABLE.to_json(orient="records", lines=True).encode(),
           "a.csv": TABLE.to_csv(index=False).encode(), "a.parquet": TABLE.to_parquet()}


@contextlib.contextmanager
def web_server(ranges=True, length=True, on_body=None):
    """It serves FILES under any folder, which is also all that S3's GetObject needs. If
    `on_body(size)` is true, the connection is cut halfway through that body."""
    class Handler(BaseHTTPRequestHandler):
        protocol_version = "HTTP/1.1"

        def do_GET(self):
            body = FILES.get(self.path.partition("?")[0].rpartition("/")[2])
            if body is None:
                return self.send_error(403)
            wanted = re.fullmatch(r"bytes=(\d+)-(\d+)", self.headers.get("Range", "")) if ranges else None
            self.send_response(206 if wanted else 200)
            if wanted:
                first, last = int(wanted[1]), min(int(wanted[2]), len(body) - 1)
                self.send_header("Content-Range", f"bytes {first}-{last}/{len(body)}")
                body = body[first:last + 1]
            self.send_header(*("Content-Length", len(body)) if length else ("Transfer-Encoding", "chunked"))
            self.send_header("Connection", "close")
            self.end_headers()
            if self.command == "GET":
                data = body if length else b"%x\r\n%s\r\n0\r\n\r\n" % (len(body), body)
                with contextlib.suppress(ConnectionError):
                    self.wfile.write(data[:len(data) // 2] if on_body and on_body(len(body)) else data)

        do_HEAD = do_GET

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def s3_options(address):
    return {"key": "test", "secret": "test", "endpoint_url": address,
            "client_kwargs": {"region_name": "us-east-1"}}


def begins(url, **options):
    return [match.begin for match in dowse.dask.search(url, "owls, 1", blocksize=50_000, **options).compute()]


def selected_ids(url, **options):
    return dowse.dask.filter(url, "owl", field="text", blocksize=10, **options)["id"].compute().tolist()


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("ranges, length", [(True, True), (False, True), (False, False)])
def test_a_web_server(name, ranges, length):
    with web_server(ranges, length) as address:
        assert begins(f"{address}/{name}") == BEGINS
        bag = dowse.dask.search(f"{address}/plain", "x", blocksize=50_000, raw=True)
        assert (bag.npartitions > 1) == ranges


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("ranges, length", [(True, True), (False, True), (False, False)])
def test_a_connection_that_is_cut_is_an_error(name, ranges, length):
    with web_server(ranges, length, on_body=lambda size: size > 1000) as address:
        with pytest.raises(Exception, match="(?i)payload|shrunk|cut short"):
            begins(f"{address}/{name}")


def with_secrets(address, name):
    return f"{address.replace('://', '://ann:hunter%32@')}/{name}?token=sesame"


def has_secret(shown):
    return re.search("ann:|hunter|sesame", str(shown))


def test_matches_and_tasks_show_no_secret_of_a_url(monkeypatch):
    monkeypatch.setitem(FILES, "logs.zip", zipped({"log": b"owls, 1"}))
    with web_server() as address:
        for chain, name in ("", "plain"), ("", "packed"), ("zip://log::", "logs.zip"):
            bag = dowse.dask.search(chain + with_secrets(address, name), "owls, 1", blocksize=50_000)
            assert {match.path for match in bag.compute()} == {f"{chain}{address}/{name}"}
            assert not has_secret(dict(bag.dask))
        found = dowse.dask.search([f"{address}/packed?day={day}" for day in (1, 2)], "39999").compute()
        assert [match.path for match in found] == [f"{address}/packed#0", f"{address}/packed#1"]


@pytest.mark.parametrize("chain, name, blocksize, cause", [
    ("", "missing", None, "403"), ("zip://*::", "missing", None, "403"),
    ("zip://*::", "plain", None, "zip file"), ("", "gone", None, "403"), ("", "gone", 50_000, "403"),
    ("simplecache::", "gone", None, "403|NotFound"),
    ("zip://*::", "gone", None, "403"), ("", "cut", None, "cut short")])
def test_an_error_shows_its_cause_but_no_secret_of_a_url(chain, name, blocksize, cause, monkeypatch):
    monkeypatch.setitem(FILES, "cut", FILES["packed"][:-9])
    monkeypatch.setitem(FILES, "gone", zipped({"log": b"owl"}) if "zip" in chain else TEXT)
    with web_server() as address, pytest.raises(OSError, match=f"{address}/{name}: .*({cause})") as caught:
        bag = dowse.dask.search(chain + with_secrets(address, name), "owl", blocksize=blocksize)
        del FILES["gone"]
        pickle.loads(pickle.dumps(bag)).compute()
    assert not has_secret(traceback.format_exception(caught.value))
    assert caught.value.__context__ is None


def test_a_glob_follows_a_web_servers_index_pages(monkeypatch):
    monkeypatch.setitem(FILES, "", b'<a href="plain">plain</a> <a href="day/">day</a>')
    with web_server() as address:
        assert begins(f"{address}/*/pl*") == BEGINS


def test_records_are_filtered_on_a_web_server(monkeypatch):
    with web_server() as address:
        for name, content in RECORDS.items():
            monkeypatch.setitem(FILES, name, content)
            assert selected_ids(with_secrets(address, name)) == ["2"]
            with pytest.raises(ValueError, match=f"{address}/{name}: no record has") as caught:
                dowse.dask.filter(with_secrets(address, name), "owl", field="body")
            assert not has_secret(caught.value)


def test_an_s3_server():
    server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
    server.start()
    try:
        options = s3_options("http://{}:{}".format(*server.get_host_and_port()))
        store = fsspec.filesystem("s3", **options)
        store.call_s3("create_bucket", Bucket="logs")
        store.pipe({f"logs/day/{name}": content for name, content in {**FILES, "empty": b""}.items()})
        for url in "s3://logs", "s3://logs/day/", "s3://logs/*/p*":
            assert begins(url, storage_options=options) == BEGINS * 2
        with pytest.raises(FileNotFoundError):
            begins("s3://logs/night", storage_options=options)
        for name, content in RECORDS.items():
            store.pipe(f"logs/{name}/{name}", content)
            assert selected_ids(f"s3://logs/{name}/", storage_options=options) == ["2"]
    finally:
        server.stop()


@pytest.mark.parametrize("name", FILES)
def test_s3_repeats_a_read_that_was_cut(name):
    cuts = iter([True])
    with web_server(on_body=lambda size: size > 1000 and next(cuts, False)) as address:
        assert begins(f"s3://logs/{name}", storage_options=s3_options(address)) == BEGINS
    assert next(cuts, None) is None


@pytest.mark.parametrize("store", ["web", "s3"])
def test_a_worker_that_is_killed_while_it_reads(store):
    with distributed.Client(n_workers=2, threads_per_worker=1, dashboard_address=None, host="127.0.0.1",
                            silence_logs=50) as client:
        victims = list(client.run(os.getpid).values())[:1]

        def kill_one(size):
            if size > 1000 and victims:
                os.kill(victims.pop(), signal.SIGKILL)

        with web_server(on_body=kill_one) as address:
            options = {"storage_options": s3_options(address)} if store == "s3" else {}
            assert begins("s3://logs/plain" if options else f"{address}/plain", **options) == BEGINS
        assert not victims
