"""Times dowse.dask beside one process that streams the same file. Run by bench/python/run."""
import sys
from pathlib import Path

import dask
from distributed import Client, LocalCluster

import dowse
import dowse.dask
from timing import print_head, print_row, seconds

TEXT = Path(sys.argv[1]) / "source.txt"


def alone(patterns: list[bytes]) -> int:
    stream = dowse.Stream(dowse.Finder.any_of(patterns))
    with TEXT.open("rb") as file:
        chunks = iter(lambda: file.read(1 << 18), b"")
        return sum(len(stream.feed(chunk)) for chunk in chunks) + len(stream.finish())


def compare(client: Client, title: str, patterns: list[bytes], blocksize: str) -> None:
    def count(scheduler: object) -> int:
        with dask.config.set(scheduler=scheduler):
            return dowse.dask.count(TEXT, patterns, blocksize=blocksize)

    times = seconds(title, [lambda: alone(patterns), lambda: count("sync"), lambda: count("threads"),
                            lambda: count(client.get)])
    print_row(title, blocksize, *(f"{each:.2f}" for each in times))


def main() -> None:
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1",
                      dashboard_address="127.0.0.1:0") as cluster, Client(cluster) as client:
        print_head("seconds", "blocksize", "no Dask", "Dask, one thread", "Dask's threads", "two workers")
        for blocksize in ("1 MiB", "16 MiB", "128 MiB"):
            compare(client, "one pattern", [b"PM_RESUME"], blocksize)
        for name in ("words.10000", "hashes.1000000"):
            compare(client, name, TEXT.with_name(name).read_bytes().split(), "16 MiB")


if __name__ == "__main__":
    main()
