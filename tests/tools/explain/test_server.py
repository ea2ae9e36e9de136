"""The server, started by each test on a free port of the loopback."""
import contextlib
import http.client
import json
import re
import select
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from support.programs import run

EXAMPLE = {"algorithm": "kmp", "patterns": ["ab"], "text": "aab"}


@contextlib.contextmanager
def started(*arguments):
    with subprocess.Popen(["dowse-explain", *arguments], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server, int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
            assert server.poll() is None
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def port():
    with started("--serve", "0") as (_, number):
        yield number


def ask(port, path="/", body=None, **headers):
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=120)) as connection:
        headers = {"Content-Type": "application/json", **{k.replace("_", "-"): v for k, v in headers.items()}}
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, response.read().decode()


@pytest.mark.parametrize("pattern, text", [("ab", "aab"), ("é😀", 'aé\\"語é😀\n')])
def test_a_run_has_the_steps_that_json_prints(port, pattern, text):
    status, body = ask(port, "/run", json.dumps({**EXAMPLE, "patterns": [pattern], "text": text}))
    assert status == 200
    printed = run("dowse-explain", "--json", pattern, text).stdout
    assert json.loads(body)["steps"] == json.loads(printed)["steps"]


def test_the_border_table_is_built_entry_by_entry(port):
    _, body = ask(port, "/run", json.dumps({**EXAMPLE, "patterns": ["cgacggcgacga"]}))
    building = json.loads(body)["building"]
    entries = [(column, int(value)) for step in building for _, column, value in step.get("writes", [])]
    assert entries == list(enumerate([0, 0, 0, 1, 2, 0, 1, 2, 3, 4, 5, 3], start=1))


def test_it_listens_on_the_loopback_alone(port):
    sockets = [line.split() for name in ("tcp", "tcp6") if Path("/proc/net", name).exists()
               for line in Path("/proc/net", name).read_text().splitlines()]
    listening = [row[1] for row in sockets if row[1].endswith(f":{port:04X}") and row[3] == "0A"]
    assert listening == [f"0100007F:{port:04X}"]


@pytest.mark.parametrize("host, status", [
    ("localhost:9000", 200), ("127.0.0.1", 200), ("", 403), ("other.invalid", 403),
    ("localhost.other.invalid:80", 403), ("localhost:80.other.invalid", 403),
])
def test_the_host_header_must_name_this_machine(port, host, status):
    assert ask(port, Host=host)[0] == status
    assert ask(port, "/run", json.dumps(EXAMPLE) if status == 200 else "", Host=host)[0] == status


def test_a_large_request_is_refused_before_its_body_is_sent(port):
    status, message = ask(port, "/run", "", Content_Length="150001")
    assert status == 413 and "20,000 bytes" in message


@pytest.mark.parametrize("header, status", [
    ({"Transfer_Encoding": "chunked"}, 411), ({"Content_Encoding": "gzip"}, 415),
    ({"Content_Type": "text/plain"}, 415),
])
def test_a_body_must_be_plain_json_of_known_length(port, header, status):
    assert ask(port, "/run", "", **header)[0] == status


@pytest.mark.parametrize("change, status, message", [
    ({"text": "a" * 20_001}, 413, "20,000 bytes of text"),
    ({"patterns": ["a" * 1001]}, 413, "1,000 bytes of pattern"),
    ({"algorithm": "naive", "patterns": ["a" * 99 + "b"], "text": "a" * 2000}, 413, "--compare"),
    ({"patterns": []}, 400, "type a pattern"),
    ({"modulus": "1"}, 400, "modulus: 1 is less than 2"),
    ({"alphabet": "a"}, 400, "not in the alphabet"),
    ({"algorithm": "quick"}, 400, "'quick' is not one of"),
    ({"text": 7}, 400, "type"),
    ({"text": [[[[]]]]}, 400, "nested"),
])
def test_a_bad_example_is_named(port, change, status, message):
    answer = ask(port, "/run", json.dumps({**EXAMPLE, **change}))
    assert answer[0] == status and message in answer[1]


def test_what_is_not_json_or_not_served_is_refused(port):
    assert (ask(port, "/run", "{")[0], ask(port, "/elsewhere")[0]) == (400, 404)


@pytest.mark.parametrize("header", [{"Range": "bytes=0-99999999"}, {"rAnge": "bytes=" + "0-," * 1000 + "0-"},
                                    {"Accept_Encoding": "gzip, br"}])
def test_ranges_and_compression_are_ignored(port, header):
    assert ask(port, **header) == ask(port)


def test_thousands_of_ranges_are_ignored_or_refused(port):
    """Newer releases of cpp-httplib refuse more than 1,024 ranges."""
    assert ask(port, Range="bytes=" + "0-," * 2700 + "0-") in [ask(port), (416, "")]


def connect(port):
    return socket.create_connection(("127.0.0.1", port), timeout=60)


def status_of(port, request):
    with connect(port) as client:
        client.sendall(request)
        return int(client.makefile("rb").readline().split()[1])


def padded(start, size, end=b"\r\n"):
    return start.ljust(size - len(end), b"a") + end


GET, HOST = b"GET / HTTP/1.1\r\n", b"Host: localhost\r\n"
POST = b"POST /run HTTP/1.1\r\n" + HOST + b"Content-Type: application/json\r\n"


def post(body):
    return POST + b"Content-Length: %d\r\n\r\n" % len(body) + body


@pytest.mark.parametrize("request_of, limit, refusal", [
    (lambda size: padded(b"GET /?", size, b" HTTP/1.1\r\n") + HOST + b"\r\n", 8192, 414),
    (lambda size: GET + HOST + padded(b"Cookie: ", size) + b"\r\n", 8192, 431),
    (lambda count: GET + HOST + b"A: b\r\n" * (count - 1) + b"\r\n", 100, 431),
    (lambda size: post(json.dumps(EXAMPLE).encode().ljust(size)), 150_000, 413),
], ids=["request line", "header", "headers", "body"])
def test_each_limit_is_exact(port, request_of, limit, refusal):
    assert (status_of(port, request_of(limit)), status_of(port, request_of(limit + 1))) == (200, refusal)


@pytest.mark.parametrize("start, filler", [
    (b"GET /", b"a"), (GET + b"A: ", b"b"), (GET, b"A: b\r\n"), (GET, b"\n"), (GET + b"\n", b"a"),
    (POST + b"Content-Length: 99999999\r\n\r\n", b"a"),
    (GET + HOST + b"Transfer-Encoding: chunked\r\n\r\n", b"1"),
], ids=["request line", "header", "headers", "bare newlines", "after a bare newline", "body", "chunk size"])
def test_an_endless_request_takes_little_memory(start, filler):
    def peak_kilobytes():
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{server.pid}/status").read_text())[1])

    with started("--serve=0") as (server, number):
        assert ask(number)[0] == 200
        before = peak_kilobytes()
        with connect(number) as client, contextlib.suppress(ConnectionError):
            client.sendall(start)
            for _ in range(64):
                client.sendall(filler * ((1 << 20) // len(filler)))
        assert ask(number)[0] == 200
        assert peak_kilobytes() - before < 16_000


def test_slow_clients_are_cut_off_and_hold_up_nobody(port):
    def trickle(start):
        """The start of the answer to a request that goes on at two bytes a second."""
        with connect(port) as client:
            client.sendall(start)
            for _ in range(60):
                if select.select([client], [], [], 0.5)[0]:
                    return client.recv(12)
                client.sendall(b"a" if start else b"")
        return None

    def read_late():
        """The status of a large answer, which must be cut short."""
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as connection:
            large = {"algorithm": "naive", "patterns": ["aaab"], "text": "a" * 19_000}
            connection.request("POST", "/run", json.dumps(large), {"Content-Type": "application/json"})
            response = connection.getresponse()
            time.sleep(12)
            with pytest.raises(http.client.IncompleteRead):
                response.read()
            return response.status

    starts = [b"", b"GET /", GET + b"A: ", POST + b"Content-Length: 1000\r\n\r\n"]
    with ThreadPoolExecutor(len(starts) + 1) as pool:
        senders, reader = [pool.submit(trickle, start) for start in starts], pool.submit(read_late)
        time.sleep(0.5)
        assert ask(port)[0] == 200 and not any(sender.done() for sender in senders)
        answers = [sender.result() for sender in senders]
        assert answers == [b"", b"HTTP/1.1 408", b"HTTP/1.1 408", b"HTTP/1.1 400"]
        assert reader.result() == 200


@pytest.mark.parametrize("arguments, message", [
    ([b"caf", b"caf\xe9 caf\xe9"], "the text is not UTF-8 at index 3"),
    ([b"\xc3", "é"], "the pattern is not UTF-8 at index 0"),
    ([b"--alphabet=a\xff", "a", "a"], "the alphabet is not UTF-8 at index 1"),
])
def test_bytes_that_the_fields_would_change_are_not_served(arguments, message):
    run("dowse-explain", "--serve=0", *arguments).expect("", 2, message)


def test_a_busy_port_is_an_error(port):
    run("dowse-explain", f"--serve={port}").expect("", 2, f"port {port}: Address already in use")


def test_a_port_and_a_numeric_example_are_told_apart():
    with started("26", "3141", "--serve", "0") as (_, number):
        assert '"text":"3141","patterns":["26"]' in ask(number)[1]
