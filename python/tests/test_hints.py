"""What an array's type and shape tell the encoder.

A right hint may give the very archive that the search does. So a hint shows itself only where
nothing is searched, or where it is wrong.
"""

import io

import numpy as np
import pytest

import libhuff
from libhuff import _core, compress, decompress
from support import terrain, walk

PICTURE = terrain(300, 400)
TABLE = np.ascontiguousarray(walk(12, 20_000, dtype="i2").T)


@pytest.mark.parametrize(
    ("element_size", "shape", "level", "hints"),
    [
        (2, [9000, 12], 1, (2, 0)),
        (16, [9000], 1, (8, 0)),
        (3, [9000], 1, (0, 0)),
        (4, [511], 0, (4, 0)),
        (4, [512], 0, (0, 0)),
        (4, [0, 300, 3], 0, (4, 0)),
        (34, [5000], 0, (34, 0)),
        (400, [5000], 0, (0, 0)),
        (2, [9000, 12], 0, (0, 24)),
        (2, [300, 4095], 9, (0, 8190)),
        (2, [300, 4096], 9, (0, 0)),
        (4, [1, 300, 1, 500, 1], 0, (0, 2000)),
        (1, [300, 2000, 3], 0, (0, 6000)),
        (4, [4, 64, 64], 0, (0, 256)),
        (4, [8, 64, 64], 0, (0, 0)),
        (4, [16, 32, 32], 0, (0, 0)),
    ],
)
def test_rules(element_size: int, shape: list[int], level: int, hints: tuple[int, int]) -> None:
    assert _core.array_hints(element_size, shape, level) == hints


@pytest.mark.parametrize(("data", "level"), [(TABLE[:80], 0), (TABLE, 1)], ids=["tiny", "level 1"])
def test_the_type_gives_the_record(data: np.ndarray, level: int) -> None:
    plain = data.tobytes()
    assert compress(data, level) == compress(plain, level, record_size=2) != compress(plain, level)


@pytest.mark.parametrize("shape", [(400, 300), (400, 100, 3)], ids=["numbers", "pixels"])
def test_the_shape_gives_the_row(shape: tuple[int, ...]) -> None:
    misshapen = compress(PICTURE.reshape(shape))
    assert misshapen == compress(PICTURE.tobytes(), row_size=600) != compress(PICTURE)


@pytest.mark.parametrize("level", [0, 9])
@pytest.mark.parametrize(
    "data",
    [TABLE.ravel(), TABLE.reshape(-1, 1200), terrain(512, 512).reshape(8, -1)],
    ids=["flat channels", "channels in rows", "pictures in rows"],
)
def test_a_shape_does_not_hide_a_layout(data: np.ndarray, level: int) -> None:
    assert len(compress(data, level)) < 1.02 * len(compress(data.tobytes(), level))


def test_given_hints_replace_those_of_the_array() -> None:
    data, array = PICTURE.tobytes(), PICTURE.reshape(400, 300)
    assert compress(array, row_size=800) == compress(PICTURE) != compress(array)
    assert compress(array, row_size=0) == compress(array, record_size=0) == compress(data)
    assert compress(array, 1, record_size=8) == compress(data, 1, record_size=8)
    assert compress(array, 1, record_size=8) != compress(array, 1)
    assert decompress(compress(array, record_size=7, row_size=2**70)) == data


@pytest.mark.parametrize(
    ("level", "hint"), [(0, {"row_size": 600}), (1, {"record_size": 8})], ids=["row", "record"]
)
def test_files_and_compressors_take_hints(level: int, hint: dict[str, int]) -> None:
    data, stream = PICTURE.tobytes(), io.BytesIO()
    with libhuff.open(stream, "w", level=level, **hint) as file:
        file.write(data)
    assert stream.getvalue() == compress(data, level, **hint) != compress(data, level)
    compressor = libhuff.HuffCompressor(level, **hint)
    assert compressor.compress(data) + compressor.flush() == stream.getvalue()
