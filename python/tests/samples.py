"""One sample of each kind of data that huff codes in its own way, for comparing builds."""

from collections.abc import Callable

import numpy as np

from support import MIB, terrain, walk

SIZE = 2 * MIB


def _chance() -> np.random.Generator:
    return np.random.default_rng(1)


def _text() -> bytes:
    return (_chance().geometric(0.08, SIZE) % 95 + 32).astype("u1").tobytes()


def _weights() -> bytes:
    return _chance().normal(0, 0.02, SIZE // 4).astype("f4").tobytes()


def _prices() -> bytes:
    return (walk(SIZE // 8, dtype="f8").round() / 100).tobytes()


def _timestamps() -> bytes:
    seconds = 1_700_000_000 + _chance().integers(0, 90, SIZE // 8).cumsum()
    return (seconds * 1_000_000).tobytes()


def _labels() -> bytes:
    chance = _chance()
    return chance.choice(chance.integers(0, 2**62, 300), SIZE // 8).tobytes()


def _sparse() -> bytes:
    chance = _chance()
    return (chance.integers(1, 256, SIZE, "u1") * (chance.random(SIZE) < 0.03)).tobytes()


SAMPLES: dict[str, Callable[[], bytes]] = {
    "text": _text,
    "weights": _weights,
    "audio": lambda: walk(2, SIZE // 4, dtype="i2").T.tobytes(),
    "terrain": lambda: terrain(SIZE // 2000, 1000).tobytes(),
    "prices": _prices,
    "timestamps": _timestamps,
    "labels": _labels,
    "sparse": _sparse,
}
