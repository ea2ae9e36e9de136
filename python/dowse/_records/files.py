"""Chooses the files that hold records, and tells their format."""
import os
import re
from collections.abc import Iterable
from typing import Literal, get_args

from fsspec.implementations.local import LocalFileSystem

from .._parts import File

Format = Literal["jsonl", "csv", "parquet"]

_FORMATS: dict[str, Format] = {"jsonl": "jsonl", "ndjson": "jsonl", "json": "jsonl", "csv": "csv",
                               "tsv": "csv", "parquet": "parquet", "parq": "parquet", "pq": "parquet"}
_ENDING = re.compile(rf"\.({'|'.join(_FORMATS)})(\.(gz|gzip|bgz|zst|zstd|xz|lzma|bz2|lz4|snappy))*(\?|$)")


def _format_by_name(file: File) -> Format | None:
    ending = _ENDING.search(file.path.lower())
    return _FORMATS[ending[1]] if ending else None


def _is_hidden_or_marker(file: File) -> bool:
    """Writers of data sets leave such files beside the records, as _SUCCESS and .part-0.crc, and copies of
    records in such folders as _temporary. A folder such as _id=7 holds a partition."""
    *folders, name = file.relative.split("/")
    return (any(folder.startswith(("_", ".")) and "=" not in folder for folder in folders)
            or name.startswith(".") or (name.startswith("_") and not _format_by_name(file)))


def record_files(listed: Iterable[File]) -> list[File]:
    files = [file for file in listed if not _is_hidden_or_marker(file)]
    if not files:
        raise FileNotFoundError("the paths hold no files, other than hidden ones and markers")
    for file in files:
        if isinstance(file.system, LocalFileSystem) and not os.path.isfile(file.path):
            raise OSError(f"{file.name}: it is a pipe or a device, and records are read twice; "
                          "save it as a file")
    return files


def format_of(files: list[File], given: Format | None) -> Format:
    """The one format of all files: the given one, or else the one that their names end in."""
    choices = ", ".join(map(repr, get_args(Format)))
    if given is not None:
        if given not in get_args(Format):
            raise ValueError(f"format must be one of {choices}, not {given!r}")
        return given
    examples: dict[Format, str] = {}
    for file in files:
        if not (named := _format_by_name(file)):
            raise ValueError(f"{file.name}: its name does not tell its format; "
                             f"leave it out with a glob, or give a format: {choices}")
        examples.setdefault(named, file.name)
    if len(examples) > 1:
        raise ValueError(f"the files have different formats, as {' and '.join(examples.values())} do; "
                         "choose one with a glob")
    return next(iter(examples))
