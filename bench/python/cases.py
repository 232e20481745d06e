"""How each codec is timed. A codec is a function from a sample to its Case, or to None."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from samples import Sample


@dataclass(frozen=True)
class Case:
    """Only `encode` and `decode` are timed."""

    encode: Callable[[], Any]
    decode: Callable[[Any], Any]
    is_restored: Callable[[Any], bool]  # given what decode returned
    size: Callable[[Any], int] = len  # given what encode returned
    prepare: Callable[[], object] = lambda: None  # before each encode


Codec: TypeAlias = Callable[[Sample], Case | None]


class Figures(NamedTuple):
    ratio: float
    encode: float  # MB/s
    decode: float


def _fastest(case: Case, repetitions: int) -> tuple[int, float, float]:
    encode = decode = float("inf")
    for _ in range(repetitions):
        archive = restored = None  # freed outside the timing
        case.prepare()
        start = time.perf_counter()
        archive = case.encode()
        middle = time.perf_counter()
        restored = case.decode(archive)
        encode, decode = min(encode, middle - start), min(decode, time.perf_counter() - middle)
    if not case.is_restored(restored):
        raise RuntimeError("a round trip changed the data")
    return case.size(archive), encode, decode


def measure(sample: Sample, codecs: Mapping[str, Codec], rounds: int) -> dict[str, Figures]:
    """The codecs take turns, so that a busy spell does not fall on one. Noise only slows a run."""
    cases = {name: case for name, codec in codecs.items() if (case := codec(sample))}
    runs: dict[str, list[tuple[int, float, float]]] = {name: [] for name in cases}
    for _ in range(rounds):
        for name, case in cases.items():
            runs[name].append(_fastest(case, repetitions=2))
    figures = {}
    for name, results in runs.items():
        size, encode, decode = map(min, zip(*results, strict=True))
        total = sample.array.nbytes
        figures[name] = Figures(
            round(total / size, 4), round(total / encode / 1e6, 1), round(total / decode / 1e6, 1)
        )
    return figures
