"""The server, started by each test on a free port of the loopback."""
import contextlib
import http.client
import json
import re
import subprocess
from pathlib import Path

import pytest

from support.programs import run

EXAMPLE = {"algorithm": "kmp", "patterns": ["ab"], "text": "aab"}


@contextlib.contextmanager
def serving(*arguments):
    with subprocess.Popen(["dowse-explain", *arguments], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1])
            assert server.poll() is None
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def port():
    with serving("--serve", "0") as number:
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
    entries = [(step["index"], step["value"]) for step in building if step["kind"] == "entry"]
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


def test_a_range_past_the_end_gets_nothing(port):
    with pytest.raises(http.client.IncompleteRead) as cut_short:
        ask(port, Range="bytes=0-99999999")
    assert (cut_short.value.partial, ask(port)[0]) == (b"", 200)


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
    with serving("26", "3141", "--serve", "0") as number:
        assert '"text":"3141","patterns":["26"]' in ask(number)[1]
