"""What an array's type and shape tell the encoder, and what that does to an archive's size."""

import io

import numpy as np
import pytest

import libhuff
from libhuff import _core, compress, decompress
from support import terrain, walk

TILE = terrain(64, 80)  # too small for the encoder to look for rows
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


@pytest.mark.parametrize(
    ("data", "level"),
    [(TILE, 0), (terrain(64, 64, 3), 0), (TABLE[:80], 0), (TABLE, 1)],
    ids=["tile", "pixels", "tiny", "level 1"],
)
def test_hints_pay_where_the_encoder_does_not_search(data: np.ndarray, level: int) -> None:
    assert len(compress(data, level)) < 0.9 * len(compress(data.tobytes(), level))


@pytest.mark.parametrize("level", [0, 9])
@pytest.mark.parametrize(
    "data",
    [TABLE.ravel(), TABLE.reshape(-1, 1200), terrain(512, 512).reshape(8, -1)],
    ids=["flat channels", "channels in rows", "pictures in rows"],
)
def test_a_shape_does_not_hide_a_layout(data: np.ndarray, level: int) -> None:
    assert len(compress(data, level)) < 1.02 * len(compress(data.tobytes(), level))


def test_given_hints_replace_those_of_the_array() -> None:
    data = TILE.tobytes()
    hinted, plain = compress(TILE), compress(data)
    assert hinted == compress(data, row_size=160) != plain
    assert compress(TILE, row_size=0) == compress(TILE, record_size=0) == plain
    assert compress(TILE, 1, record_size=8) == compress(data, 1, record_size=8) != compress(TILE, 1)
    assert decompress(compress(TILE, record_size=7, row_size=2**70)) == data


@pytest.mark.parametrize("options", [{"row_size": 160}, {"record_size": 2, "level": 1}], ids=str)
def test_a_file_takes_hints(options: dict[str, int]) -> None:
    stream = io.BytesIO()
    with libhuff.open(stream, "w", **options) as file:
        file.write(TILE)
    level = options.get("level", 0)
    assert stream.getvalue() == compress(TILE, level) != compress(TILE.tobytes(), level)
