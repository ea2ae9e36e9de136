"""Reads and selects the records of JSON Lines, CSV and Parquet files, for `dowse.dask.filter`.

Every format takes two steps. A survey, which runs at once, finds the columns of all files and checks the
fields. The lazy result then has a task for each part, which selects that part's records and gives them those
columns, so that all partitions are alike however the files differ.

Parquet is read by Dask's reader. Dask's readers of JSON and CSV would not give the records as they are: they
take a zstd file that is cut short for a whole one, and shift the cells of a row that is too long. So those
formats are read as `dowse.dask.search` reads any file, and parsed by the modules `json` and `csv`.
"""
