"""Runs examples/sensor.cpp on captures that are written here, byte by byte."""
import os
import random
import struct
from ipaddress import ip_address
from pathlib import Path

import pytest

from support.programs import run

SENSOR = Path(os.environ["DOWSE_BUILD"]) / "examples/sensor"
RULES = "# FTP\nftp-root nocase USER root|0d 0a|\n\nprogram  case\tMZ|9000|\n"
FIN, SYN, RST, ACK, ECN = 1, 2, 4, 16, 192
CLIENT, SERVER = ("192.0.2.1", 40000), ("192.0.2.2", 21)
UP, DOWN = "192.0.2.1:40000 > 192.0.2.2:21", "192.0.2.2:21 > 192.0.2.1:40000"
START = 1000


def frame(offset, data=b"", flags=ACK, source=CLIENT, target=SERVER, start=START, fragment=0):
    """An Ethernet frame with a TCP segment. The flow's first byte has the sequence number `start`."""
    sequence = (start + offset - bool(flags & SYN)) % 2**32
    tcp = struct.pack("!HHIIBBHHH", source[1], target[1], sequence, 0, 5 << 4, flags, 65535, 0, 0) + data
    addresses = ip_address(source[0]).packed + ip_address(target[0]).packed
    if len(addresses) == 8:
        header = struct.pack("!HBBHHHBBH", 0x0800, 0x45, 0, 20 + len(tcp), 1, fragment, 64, 6, 0)
    else:
        tcp = struct.pack("!BBHI", 6, 0, fragment, 1) + tcp if fragment else tcp
        header = struct.pack("!HIHBB", 0x86DD, 6 << 28, len(tcp), 44 if fragment else 6, 64)
    return (b"\2" * 12 + header + addresses + tcp).ljust(60, b"\0")


def capture(*frames, link=1, snap=65535):
    records = (struct.pack("<IIII", second, 0, min(len(each), snap), len(each)) + each[:snap]
               for second, each in enumerate(frames))
    return struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, snap, link) + b"".join(records)


HELLO = frame(0, flags=SYN)
LOGIN = frame(0, b"USER root\r\n")
ALARM = f"{UP}\t0\tftp-root\n"


@pytest.fixture
def sense(tmp_path):
    def run_sensor(content, rules=RULES):
        (tmp_path / "rules").write_bytes(rules.encode())
        (tmp_path / "capture").write_bytes(content)
        return run(SENSOR, "rules", "capture", cwd=tmp_path)
    return run_sensor


def test_each_rule_has_its_own_case_and_label(sense):
    rules = RULES.replace("\n", "\r\n") + "shouting case USER ROOT|0D0A|"
    sense(capture(HELLO, frame(0, b"user Root\r\nmz\x90\0MZ\x90\0USER ROOT\r\n")), rules).expect(
        f"{ALARM}{UP}\t15\tprogram\n{UP}\t19\tftp-root\n{UP}\t19\tshouting\n")


def test_the_rules_in_the_manual_work(sense):
    page = (Path(__file__).resolve().parents[2] / "docs/recipes.md").read_text()
    rules = page.split("examples/sensor.cpp)")[1].split("```text\n")[1].split("```")[0]
    sense(capture(frame(0, b"user root\r\nMZ\x90\0")), rules).expect(f"{ALARM}{UP}\t11\tprogram\n")


def test_the_two_directions_are_searched_apart(sense):
    def reply(*arguments):
        return frame(*arguments, source=SERVER, target=CLIENT, start=7)

    sense(capture(HELLO, reply(0, b"", SYN | ACK), frame(0, b"USER "), reply(0, b"root\r\nMZ"),
                  frame(5, b"root\r\n"), reply(8, b"\x90\0"))).expect(f"{ALARM}{DOWN}\t6\tprogram\n")


def test_a_flow_that_never_closes_raises_its_alarm_at_once(sense):
    other = ("192.0.2.0", 1)
    sense(capture(HELLO, LOGIN, frame(0, b"", SYN, other), frame(0, b"MZ\x90\0", ACK | FIN, other))).expect(
        f"{ALARM}192.0.2.0:1 > 192.0.2.2:21\t0\tprogram\n")


@pytest.mark.parametrize("handshake", [True, False])
def test_cutting_shuffling_and_repeating_segments_changes_no_alarm(sense, handshake):
    dice = random.Random(1)
    pieces = [b"USER root\r\n", b"user ROOT\r\n", b"MZ\x90\0", b"mz\x90\0", b"US"]
    first, rest, wanted = [], [], []
    for port in range(1, 101):
        text = b"".join(dice.choices(pieces, k=9))
        flow = {"source": (CLIENT[0], port), "start": dice.choice([START, 2**32 - 20])}
        cuts = [0, *sorted(dice.sample(range(1, len(text)), 8)), len(text)]
        spans = [*zip(cuts, cuts[1:]), *(sorted(dice.sample(cuts, 2)) for _ in range(3))]
        first += [frame(0, flags=SYN | ECN, **flow)] * handshake
        rest += [frame(0, flags=SYN, **flow)] * handshake + [frame(len(text), flags=FIN | ACK, **flow)]
        rest += [frame(begin, text[begin:end + dice.randrange(3)], **flow) for begin, end in spans]
        for label, searched, signature in ("ftp-root", text.lower(), b"user root\r\n"), \
                                          ("program", text, b"MZ\x90\0"):
            wanted += [f"192.0.2.1:{port} > 192.0.2.2:21\t{at}\t{label}"
                       for at in range(len(text)) if searched.startswith(signature, at)]
    dice.shuffle(rest)
    result = sense(capture(*first, *rest))
    assert (sorted(result.text.splitlines()), result.status, result.errors) == (sorted(wanted), 0, "")


def test_a_long_flow_without_a_handshake_does_not_wait_for_the_end(sense):
    filler = [frame(11 + 1000 * i, b"." * 1000) for i in range(70)]
    other = ("192.0.2.0", 1)
    sense(capture(LOGIN, *filler, frame(0, b"MZ\x90\0", SYN, other), frame(-9, b"late"))).expect(
        f"{ALARM}192.0.2.0:1 > 192.0.2.2:21\t0\tprogram\n", 1, "bytes before its start were not searched")


def test_a_retransmission_after_the_close_raises_no_second_alarm(sense):
    close = [frame(11, flags=FIN | ACK), frame(12), frame(12, flags=RST)]
    sense(capture(HELLO, LOGIN, *close, LOGIN)).expect(ALARM)


def test_a_new_connection_on_the_same_ports_starts_afresh(sense):
    sense(capture(HELLO, frame(0, b"USER "), frame(0, flags=SYN, start=5),
                  frame(0, b"root\r\nUSER root\r\n", start=5))).expect(f"{UP}\t6\tftp-root\n")


def test_ipv6_and_vlans_are_read(sense):
    v6 = frame(0, b"USER root\r\n", SYN, ("2001:db8::1", 1), ("2001:db8::2", 21))
    sense(capture(v6, LOGIN[:12] + b"\x81\0\0\7" + LOGIN[12:])).expect(
        f"[2001:db8::1]:1 > [2001:db8::2]:21\t0\tftp-root\n{ALARM}")


def test_the_search_goes_on_after_a_gap_and_no_match_spans_it(sense):
    sense(capture(HELLO, frame(0, b"USER "), frame(9, b"root\r\nMZ\x90\0"))).expect(
        f"{UP}\t15\tprogram\n", 1, f"{UP}: 4 bytes are missing at offset 5")


@pytest.mark.parametrize("content, message", [
    (capture(HELLO, LOGIN, frame(20, flags=FIN)), "9 bytes are missing at offset 11"),
    (capture(HELLO, LOGIN, frame(11, b"x" * 99), snap=80), "packet 3: only its start was captured"),
    (capture(HELLO, LOGIN, frame(11, b"abcd", fragment=0x2000)), "an IP fragment was not searched"),
    (capture(LOGIN, frame(0, b"abcd", ACK, ("::1", 1), ("::2", 2), fragment=1)), "[::2]: an IP fragment"),
    # The byte at 23 is the IP protocol, and 4 is IP in IP.
    (capture(HELLO, LOGIN, (tunnel := frame(11, b"abcd", fragment=0x2000))[:23] + b"\4" + tunnel[24:]),
     "an IP fragment was not searched"),
    (capture(HELLO, LOGIN[:40], LOGIN), "packet 2: it is malformed"),
    (capture(LOGIN, LOGIN)[:-1], "packet 2: truncated")],
    ids=["end", "snap", "fragment", "ipv6-fragment", "tunnel-fragment", "malformed", "cut"])
def test_bytes_that_were_not_searched_are_named(sense, content, message):
    sense(content).expect(ALARM, 1, message)


@pytest.mark.parametrize("rule", ["a case", "a exact b", "a case |0|", "a case |0g|",
                                  "a case b|00", "a case ||"])
def test_a_bad_rule_is_refused_with_its_line(sense, rule):
    sense(capture(LOGIN), f"{RULES}{rule}\n").expect("", 2, "rules:5: expected")


def test_other_bad_input_is_refused(sense, tmp_path):
    sense(capture(LOGIN), "# none\n").expect("", 2, "rules: no rules")
    sense(b"this is not a packet capture").expect("", 2, "unknown file format")
    sense(capture(LOGIN, link=113)).expect("", 2, "capture: the link is not Ethernet")
    run(SENSOR, "rules", "absent", cwd=tmp_path).expect("", 2, "absent: No such file")
    run(SENSOR).expect("", 2, "usage")
