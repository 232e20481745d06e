"""Holds builds of the package to the speed of another. python/release runs this, not pytest.

Usage: compare_speed.py REFERENCE_PYTHON PYTHON...

Each Python has one build installed, and does the same work on request. They take turns on one CPU,
and only their CPU time counts, so that a busy machine slows all of them alike.
"""

import io
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache

import libhuff
from samples import SAMPLES

LEAST_SHARE = 0.9
ROUNDS = 15
PIECE = 16 << 10

Work = Callable[[bytes, bytes], object]  # takes a sample and its archive
WORK: dict[str, Work] = {
    "compress": lambda data, _: libhuff.compress(data),
    "compress, level 1": lambda data, _: libhuff.compress(data, 1),
    "compress, in pieces of 16 KiB": lambda data, _: [
        libhuff.compress(data[start : start + PIECE]) for start in range(0, 32 * PIECE, PIECE)
    ],
    "decompress": lambda _, archive: libhuff.decompress(archive),
    "read a stream of unknown size": lambda _, archive: libhuff.open(
        io.BytesIO(archive * 4)
    ).read(),
}


@cache
def sample_and_archive(name: str) -> tuple[bytes, bytes]:
    data = SAMPLES[name]()
    return data, libhuff.compress(data)


def serve() -> None:
    """Answers each request with the seconds that its work took."""
    for request in sys.stdin:
        work, sample = request.rstrip("\n").split("\t")
        arguments = sample_and_archive(sample)
        WORK[work](*arguments)  # the other builds have had the caches
        start = time.process_time()
        WORK[work](*arguments)
        print(time.process_time() - start, flush=True)


def seconds(server: subprocess.Popen[str], work: str, sample: str) -> float:
    print(work, sample, sep="\t", file=server.stdin, flush=True)
    return float(server.stdout.readline())


def shares(servers: list[subprocess.Popen[str]], work: str, sample: str) -> list[float]:
    """Each later build's speed over the first one's: the median of the rounds."""
    rounds = [[seconds(server, work, sample) for server in servers] for _ in range(ROUNDS)]
    return [
        statistics.median(times[0] / times[build] for times in rounds)
        for build in range(1, len(servers))
    ]


def compare(pythons: list[str]) -> bool:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    is_fast = True
    with ExitStack() as stack:
        servers = [
            stack.enter_context(subprocess.Popen([python, __file__, "--serve"], **pipes))
            for python in pythons
        ]
        for work in WORK:
            by_sample = {sample: shares(servers, work, sample) for sample in SAMPLES}
            cells = []
            for build in zip(*by_sample.values(), strict=True):
                mean = statistics.geometric_mean(build)
                least, sample = min(zip(build, by_sample, strict=True))
                cells.append(f"{mean:4.0%} (least: {sample} {least:.0%})".ljust(32))
                is_fast = is_fast and mean >= LEAST_SHARE
            print(work.ljust(32), *cells, flush=True)
    return is_fast


if __name__ == "__main__":
    if sys.argv[1:] == ["--serve"]:
        serve()
    elif len(sys.argv) < 3:
        sys.exit(__doc__)
    elif not compare(sys.argv[1:]):
        sys.exit(f"A build has less than {LEAST_SHARE:.0%} of the reference's speed.")
