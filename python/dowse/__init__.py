"""Exact string search: one pattern or a million, in linear time on every input.

A `str` is searched for `str` patterns, with offsets in code points. Bytes-like objects, such as `bytes`,
`memoryview` and `mmap`, are searched without a copy for bytes-like patterns. `dowse.dask` searches files on
many machines.
"""
from ._core import find, instruction_set, version as _version
from ._finder import Finder
from ._match import ExtractedMatch, LabelledMatch, Match, MatchWithText
from ._patterns import Pattern
from ._streams import EagerStream, Stream

__all__ = ["EagerStream", "ExtractedMatch", "Finder", "LabelledMatch", "Match", "MatchWithText", "Pattern",
           "Stream", "find", "instruction_set"]
__version__ = _version
