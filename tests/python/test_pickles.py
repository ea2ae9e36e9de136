"""Pickles keep labels and rules, and those of earlier versions open whole."""
import base64
import copy
import pickle

import pytest

from dowse import Finder, Pattern

# By version and protocol: what that version's own code wrote for the two finders of `made_in`.
STORED = {
    (1, 2): (
        "gAJdcQAoY2Rvd3NlCkZpbmRlcgpxASmBcQJ9cQMoWAgAAABwYXR0ZXJuc3EEKFgEAAAAQsOkcnEFWAQAAABiw6RycQZYBgAAAELD"
        "pHJlbnEHWAMAAABPV0xxCHRxCVgEAAAAbW9kZXEKWA4AAABsZWZ0bW9zdF9maXJzdHELWAsAAABpZ25vcmVfY2FzZXEMiFgLAAAA"
        "d2hvbGVfd29yZHNxDYhYBQAAAHdvcmRzcQ5YBwAAAHVuaWNvZGVxD3ViaAEpgXEQfXERKGgEY19jb2RlY3MKZW5jb2RlCnESWAMA"
        "AADDv0FxE1gGAAAAbGF0aW4xcRSGcRVScRZoElgDAAAAw79hcRdoFIZxGFJxGWgSWAEAAABhcRpoFIZxG1JxHIdxHWgKWAsAAABv"
        "dmVybGFwcGluZ3EeaAxYBQAAAGFzY2lpcR9oDYhoDmgfdWJlLg=="),
    (1, 5): (
        "gAWV0AAAAAAAAABdlCiMBWRvd3NllIwGRmluZGVylJOUKYGUfZQojAhwYXR0ZXJuc5QojARCw6RylIwEYsOkcpSMBkLDpHJlbpSM"
        "A09XTJR0lIwEbW9kZZSMDmxlZnRtb3N0X2ZpcnN0lIwLaWdub3JlX2Nhc2WUiIwLd2hvbGVfd29yZHOUiIwFd29yZHOUjAd1bmlj"
        "b2RllHViaAMpgZR9lChoBkMC/0GUQwL/YZRDAWGUh5RoDIwLb3ZlcmxhcHBpbmeUaA6MBWFzY2lplGgPiGgQaBl1YmUu"),
    (2, 2): (
        "gAJdcQAoY2Rvd3NlCkZpbmRlcgpxASmBcQJ9cQMoWAgAAABwYXR0ZXJuc3EEKFgEAAAAQsOkcnEFWAQAAABiw6RycQZYBgAAAELD"
        "pHJlbnEHWAMAAABPV0xxCHRxCVgEAAAAbW9kZXEKWA4AAABsZWZ0bW9zdF9maXJzdHELWAsAAABpZ25vcmVfY2FzZXEMiFgLAAAA"
        "d2hvbGVfd29yZHNxDYhYBQAAAHdvcmRzcQ5YBgAAAHNwYWNlZHEPWAkAAABub3JtYWxpemVxEFgOAAAAaWdub3JlX2FjY2VudHNx"
        "EXViaAEpgXESfXETKGgEY19jb2RlY3MKZW5jb2RlCnEUWAMAAADDv0FxFVgGAAAAbGF0aW4xcRaGcRdScRhoFFgDAAAAw79hcRlo"
        "FoZxGlJxG2gUWAEAAABhcRxoFoZxHVJxHodxH2gKWAsAAABvdmVybGFwcGluZ3EgaAxYBQAAAGFzY2lpcSFoDYhoDmghaBBYBAAA"
        "AG5vbmVxInViZS4="),
    (2, 5): (
        "gAWV9QAAAAAAAABdlCiMBWRvd3NllIwGRmluZGVylJOUKYGUfZQojAhwYXR0ZXJuc5QojARCw6RylIwEYsOkcpSMBkLDpHJlbpSM"
        "A09XTJR0lIwEbW9kZZSMDmxlZnRtb3N0X2ZpcnN0lIwLaWdub3JlX2Nhc2WUiIwLd2hvbGVfd29yZHOUiIwFd29yZHOUjAZzcGFj"
        "ZWSUjAlub3JtYWxpemWUjA5pZ25vcmVfYWNjZW50c5R1YmgDKYGUfZQoaAZDAv9BlEMC/2GUQwFhlIeUaAyMC292ZXJsYXBwaW5n"
        "lGgOjAVhc2NpaZRoD4hoEGgbaBKMBG5vbmWUdWJlLg=="),
    (3, 5): (
        "gAWVlQEAAAAAAABdlCiMBWRvd3NllIwGRmluZGVylJOUKYGUfZQojAhwYXR0ZXJuc5QojARCw6RylGgBjAdQYXR0ZXJulJOUKYGU"
        "fZQojAR0ZXh0lIwEYsOkcpSMBWxhYmVslIwDb3dulIwLaWdub3JlX2Nhc2WUTowLd2hvbGVfd29yZHOUTowFd29yZHOUTnVijAZC"
        "w6RyZW6UaAkpgZR9lChoDIwDT1dMlGgOTmgQiWgRiGgSjARob3N0lHVidJSMBmxhYmVsc5QoSwFoD06MAWGUSwKGlHSUjARtb2Rl"
        "lIwObGVmdG1vc3RfZmlyc3SUaBCIaBGIaBKMBnNwYWNlZJSMCW5vcm1hbGl6ZZSMDmlnbm9yZV9hY2NlbnRzlIwKZHVwbGljYXRl"
        "c5SMA2FsbJSMDmlnbm9yZV9zcGFjaW5nlIh1YmgDKYGUfZQoaAZDAv9BlEMC/2GUQwFhlIeUaBlOaB2MC292ZXJsYXBwaW5nlGgQ"
        "jAVhc2NpaZRoEYhoEmgsaCCMBG5vbmWUaCKMBWZpcnN0lGgkiXViZS4="),
}


def made_in(version):
    more = {"words": "spaced", "normalize": "ignore_accents"} if version >= 2 else {}
    words = ["B\xe4r", "b\xe4r", "B\xe4ren", "OWL"]
    if version >= 3:
        more["ignore_spacing"] = True
        words = {words[0]: 1, Pattern(words[1], "own"): None, words[2]: None,
                 Pattern(words[3], ignore_case=False, whole_words=True, words="host"): ("a", 2)}
    return [Finder.any_of(words, mode="leftmost_first", ignore_case=True, whole_words=True, **more),
            Finder.any_of([bytearray(b"\xffA"), b"\xffa", b"a"], mode="overlapping", ignore_case="ascii",
                          whole_words=True, words="ascii")]


def described(finders):
    texts = "B\xc4R b\xe4ren \u4e2dBar b\xad\xe4r owl OWL OWL.org owls", b"\xffa \xc3\xa9A aa"
    return [(finder.patterns, finder.labels, repr(finder), list(finder.matches(text)))
            for finder, text in zip(finders, texts, strict=True)]


@pytest.mark.parametrize("version, protocol", STORED)
def test_a_stored_pickle_opens_whole(version, protocol):
    finders = pickle.loads(base64.b64decode(STORED[version, protocol]))
    assert described(finders) == described(made_in(version))
    assert described(pickle.loads(pickle.dumps(finders))) == described(finders)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
@pytest.mark.parametrize("duplicates, wanted", [(None, [1, 0, 1]), ("first", [1, 0])])
def test_labels_rules_and_duplicates_are_kept(protocol, duplicates, wanted):
    table = {Pattern("US", ignore_case=False): "USA", "us": "we"}
    finder = Finder.any_of(table, ignore_case=True, duplicates=duplicates)
    for opened in pickle.loads(pickle.dumps(finder, protocol)), copy.deepcopy(finder), copy.copy(finder):
        assert opened.labels == ("USA", "we") and opened.patterns == ("US", "us")
        assert [match.pattern for match in opened.matches("us US")] == wanted
        assert opened.replace("us US", table) == "we USA"
    rows = [*finder.extract(["us"]), *Finder("a").extract(["a"])]
    assert repr(pickle.loads(pickle.dumps(rows, protocol))) == repr(rows)
