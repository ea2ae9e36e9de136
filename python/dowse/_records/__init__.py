"""Reads and selects the records of JSON Lines, CSV and Parquet files, for `dowse.dask.filter`.

Every format takes two steps. A survey, which runs at once, finds the columns of all files and checks the
fields. The lazy result then has a task for each part, which selects that part's records and gives them those
columns, so that all partitions are alike however the files differ.

Dask's readers would not give the records as they are. They take a zstd file that is cut short for a whole
one, shift the cells of a CSV row that is too long, and drop the Parquet columns that the first file lacks. So
JSON and CSV are read as `dowse.dask.search` reads any file, and parsed by the modules `json` and `csv`, and
Parquet is read by pyarrow.
"""
