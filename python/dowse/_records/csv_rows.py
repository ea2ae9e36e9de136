"""The rows of CSV files: their survey, and their selection. Every cell stays a string.

A quoted cell may hold line breaks, so only a reader that began at the top knows where a row begins. The
survey therefore reads a large file once, and cuts it into ranges between rows.
"""
import csv
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import compress, islice, pairwise
from typing import Any

import dask

from .._parts import Range, WholeFile
from .fields import Content, FieldsSeen, Selection, check_fields
from .lines import NOT_UTF8, Part, line_error, lines_of

_SEPARATORS = ",\t;|"
_BATCH_ROWS = 4096  # Rows are searched so many at a time, which bounds the objects that exist.
_MAX_CELL = 2**31 - 1  # The module's own limit, which holds for the whole process, is only 128 KB.
_ADVICE = 'for another dialect, give csv_options, such as {"quoting": csv.QUOTE_NONE}'
_AMBIGUOUS = ('begins a quoted cell whose lines could also be rows; give csv_options={"quoting": Q}, where Q '
              "is csv.QUOTE_NONE if quotes are text, and otherwise csv.QUOTE_MINIMAL")

Row = list[str]


class _Rows:
    """Iterates over a part's rows. Blank lines are skipped, and all rows must have as many cells as the
    first."""

    def __init__(self, part: Part, options: Mapping[str, Any]) -> None:
        self._part = part
        self._options: dict[str, Any] = {"strict": True, **options}
        self._number = self._offset = 0  # Those of the line that was read last.
        self._row_lines: list[str] = []  # The lines of the row that is being read.
        self._row_number = 0  # The number of the first of those lines.
        self.line_begin: int | None = None  # The offset of the latest row, if it begins a line.

    def _lines(self) -> Iterator[str]:
        for self._offset, line in lines_of(self._part):
            for index, piece in enumerate(line.splitlines(keepends=True)):  # A lone CR ends a row too.
                self._number += 1
                if not self._row_lines:
                    self._row_number, self.line_begin = self._number, None if index else self._offset
                if self._offset == 0 and self._number == 1 and _stated_separator(piece):
                    piece = b""
                self._row_lines.append(piece.decode())
                yield self._row_lines[-1]

    def _may_be_several_rows(self, width: int) -> bool:
        """Files with tabs or bars are often written without quoting. There, a cell that begins with a quote
        would swallow the rows up to the next quote. Commas and semicolons always come with quoting."""
        separator = self._options.get("delimiter", ",")
        is_settled = separator in ",;" or self._options.keys() & {"quoting", "dialect"}
        return not is_settled and all(line.count(separator) == width - 1
                                      for line in self._row_lines if line.strip("\r\n"))

    def __iter__(self) -> Iterator[Row]:
        csv.field_size_limit(max(csv.field_size_limit(), _MAX_CELL))
        width = 0
        try:
            for row in csv.reader(self._lines(), **self._options):
                if row:
                    width = width or len(row)
                    if len(self._row_lines) > 1 and self._may_be_several_rows(width):
                        raise self._error(_AMBIGUOUS)
                    if len(row) != width:
                        raise self._error(f"has {len(row)} cells, but the header has {width}; {_ADVICE}")
                    yield row
                self._row_lines.clear()
        except UnicodeDecodeError:
            raise self._error(NOT_UTF8) from None
        except csv.Error as error:
            raise self._error(f"is not CSV: {error}; {_ADVICE}") from None

    def _error(self, fault: str) -> ValueError:
        return line_error(self._part, self._row_number, self._offset, fault)


def _stated_separator(line: bytes) -> str | None:
    """Spreadsheets take a first line such as sep=; to name the separator."""
    line = line.rstrip(b"\r\n")
    return chr(line[4]) if len(line) == 5 and line.startswith(b"sep=") else None


@dataclass(frozen=True)
class CsvPart:
    part: Part
    options: Mapping[str, Any]
    header: Row


def _header(whole: WholeFile, fields: tuple[str, ...], given: Mapping[str, Any]) -> CsvPart:
    """Unless the caller or the file names a separator, takes the first under which a field is a column."""
    def under(options: Mapping[str, Any]) -> CsvPart:
        header: Row = next(iter(_Rows(whole, options)), [])
        if header.count("") > 1:  # Spreadsheets write columns without a heading. These get pandas' names.
            header = [name or f"Unnamed: {index}" for index, name in enumerate(header)]
        return CsvPart(whole, options, header)

    if "delimiter" in given or "dialect" in given:
        return under(given)
    stated = _stated_separator(next(lines_of(whole), (0, b""))[1])
    # A file of one column fits every separator, and a .tsv file's cells may hold commas.
    separators = stated or ("\t" + _SEPARATORS if ".tsv" in whole.file.path[-9:].lower() else _SEPARATORS)
    # Under a wrong separator, a quoted heading is an error unless the reader is lenient.
    lenient = {"quoting": csv.QUOTE_MINIMAL, **given, "strict": False}
    for separator in separators:
        if set(under({**lenient, "delimiter": separator}).header) & set(fields):
            return under({**given, "delimiter": separator})
    return under({**lenient, "delimiter": separators[0]})


def _survey(whole: WholeFile, range_size: int | None, fields: tuple[str, ...],
            given: Mapping[str, Any]) -> list[CsvPart]:
    """The parts of one file. `range_size` is None if the file cannot be cut."""
    found = _header(whole, fields, given)
    if len(set(found.header)) < len(found.header):
        twice = next(name for name in found.header if found.header.count(name) > 1)
        raise ValueError(f"{whole.file.name}: the header has the column {twice!r} twice")
    if range_size is None or not set(found.header) & set(fields):
        return [found]
    rows, cuts = _Rows(whole, found.options), [0]
    for _ in islice(rows, 1, None):
        if rows.line_begin and rows.line_begin - cuts[-1] >= range_size:
            cuts.append(rows.line_begin)
    return [CsvPart(Range(whole.file, begin, end), found.options, found.header)
            for begin, end in pairwise([*cuts, whole.file.size or 0])]


def survey_files(files: list[tuple[WholeFile, int | None]], fields: tuple[str, ...],
                 options: Mapping[str, Any]) -> list[CsvPart]:
    """Checks the fields, and returns the parts of the files, each of which comes with its range size."""
    csv.reader([], **options)  # A wrong option is reported here, not by a worker.
    surveys = dask.compute(*(dask.delayed(partial(_survey, *file, fields, options))() for file in files))
    check_fields(fields, [
        FieldsSeen(first.part.file.name,
                   [Content.TEXT if name in first.header else Content.ABSENT for name in fields],
                   first.header)
        for first, *_ in surveys if first.header])
    return [part for parts in surveys for part in parts]


def selected(selection: Selection, source: CsvPart) -> Iterator[list[Row]]:
    has_header = isinstance(source.part, WholeFile) or source.part.begin == 0
    rows = islice(_Rows(source.part, source.options), int(has_header), None)
    columns = [index for index, name in enumerate(source.header) if name in selection.fields]
    while batch := list(islice(rows, _BATCH_ROWS)):
        found = [selection.has_match([row[index].encode() for row in batch]) for index in columns]
        yield list(compress(batch, (any(cells) != selection.invert for cells in zip(*found))))
