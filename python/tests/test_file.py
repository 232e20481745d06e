"""Reading, writing and seeking with open() and HuffFile."""

import gzip
import io
import os
import random
from pathlib import Path

import pytest

import libhuff
from libhuff import compress, decompress
from support import MIB, Disk, damage, huff, noise, walk

DATA = walk(MIB - 77).tobytes()


@pytest.mark.parametrize("threads", [1, 3])
def test_pieces_do_not_change_the_archive(path: Path, threads: int) -> None:
    with libhuff.open(path, "wb", level=1, threads=threads) as file:
        for start in range(0, len(DATA), 700_001):
            piece = DATA[start : start + 700_001]
            assert file.tell() == start
            assert file.write(piece) == len(piece)
    assert path.read_bytes() == compress(DATA, level=1)
    with libhuff.open(path, threads=threads) as file:
        assert file.read() == DATA
    assert huff("-dc", path) == DATA


def test_writes_arrays_with_hints(path: Path) -> None:
    view = walk(900, 700).T
    with libhuff.open(path, "w", record_size=4, row_size=3600) as file:
        assert file.write(view) == view.nbytes
    assert path.read_bytes() == compress(view)


def test_modes(path: Path) -> None:
    libhuff.open(path, "x").close()
    assert decompress(path.read_bytes()) == b""
    with pytest.raises(FileExistsError):
        libhuff.open(path, "xb")
    for word in (b"one ", b"two"):
        with libhuff.open(os.fsencode(path), "ab") as file:
            file.write(word)
    with libhuff.open(str(path)) as file:
        assert (file.name, file.mode) == (str(path), "rb")
        assert file.seek(2) == 2
        assert file.read() == b"e two"


def test_text(path: Path) -> None:
    with libhuff.open(path, "wt", encoding="utf-16", newline="\r\n") as file:
        file.write("één\ntwee\n")
    assert decompress(path.read_bytes()) == "één\r\ntwee\r\n".encode("utf-16")
    with libhuff.open(path, "rt", encoding="utf-16") as file:
        assert file.readline() == "één\n"
        mark = file.tell()
        assert list(file) == ["twee\n"]
        file.seek(mark)
        assert file.read() == "twee\n"


@pytest.mark.parametrize(
    ("mode", "options"),
    [
        ("w+", {}),
        ("wbt", {}),
        ("w", {"level": 10}),
        ("w", {"threads": -1}),
        ("wb", {"encoding": "utf-8"}),
        ("wt", {"encoding": "none such"}),
    ],
)
def test_a_bad_argument_empties_no_file(path: Path, mode: str, options: dict[str, object]) -> None:
    path.write_bytes(b"precious")
    with pytest.raises((libhuff.UsageError, LookupError)):
        libhuff.open(path, mode, **options)
    assert path.read_bytes() == b"precious"


def test_wrong_direction_and_closed(path: Path) -> None:
    with libhuff.open(path, "w") as writer:
        assert (writer.readable(), writer.writable(), writer.seekable()) == (False, True, False)
        for call in (writer.read, writer.fileno, lambda: writer.seek(0)):
            with pytest.raises(io.UnsupportedOperation):
                call()
    with libhuff.open(path) as reader, pytest.raises(io.UnsupportedOperation):
        reader.write(b"")
    for call in (reader.read, reader.tell, writer.flush, lambda: writer.write(b"")):
        with pytest.raises(ValueError, match="closed"):
            call()
    writer.close()
    assert writer.closed


def test_seeking_while_writing_is_named_as_the_cause() -> None:
    with libhuff.open(io.BytesIO(), "w") as file, pytest.raises(OSError, match="cannot seek"):
        file.seek(0)


def test_takes_the_keywords_of_lzma(path: Path) -> None:
    with libhuff.open(path, "w") as file:
        file.write(data=b"abcdefgh")
    with libhuff.open(path) as file:
        assert file.read(size=2) + file.read1(size=2) + file.readline(size=2) == b"abcdef"
        assert file.seek(offset=-1, whence=io.SEEK_END) == 7
        assert file.peek(size=1) == b"h"


@pytest.mark.parametrize("encoding", ["utf-16", "utf-32", "utf-8-sig"])
@pytest.mark.parametrize("texts", [("ab", "c"), ("", "abc")])
def test_appended_text_has_one_byte_order_mark(
    path: Path, encoding: str, texts: tuple[str, str]
) -> None:
    for text in texts:
        with libhuff.open(path, "at", encoding=encoding) as file:
            assert file.tell() == 0
            if text:
                file.write(text)
    assert decompress(path.read_bytes()) == "abc".encode(encoding)


@pytest.mark.parametrize("by_name", [True, False])
def test_seeks_as_a_plain_file_does(path: Path, by_name: bool) -> None:
    path.write_bytes(compress(DATA[:5000]) + compress(DATA[5000:]))
    plain, chance = io.BytesIO(DATA), random.Random(1)
    with libhuff.open(path if by_name else io.BytesIO(path.read_bytes())) as file:
        for _ in range(60):
            whence = chance.randrange(3)
            offset = chance.randrange(len(DATA)) - (0, plain.tell(), len(DATA))[whence]
            assert file.seek(offset, whence) == plain.seek(offset, whence)
            size = chance.choice([0, 9, 70_000, 2 * MIB])
            assert file.read(size) == plain.read(size)
            assert file.readline() == plain.readline()
            assert file.tell() == plain.tell()
        assert file.seek(10**12) == len(DATA)
        assert file.read() == b""


def test_a_seek_decodes_only_what_is_read(path: Path) -> None:
    data = noise(4 * MIB)
    path.write_bytes(compress(data))
    damage(path, MIB + MIB // 2)
    with libhuff.open(path) as file:
        file.seek(MIB + MIB // 2)
        with pytest.raises(libhuff.DamagedError, match=path.name):
            file.read(1)
        file.seek(3 * MIB)
        assert file.read() == data[3 * MIB :]


def test_a_cut_file_gives_its_good_blocks_and_then_fails(path: Path) -> None:
    data = noise(4 * MIB)
    path.write_bytes(compress(data)[: 3 * MIB + MIB // 2])
    with libhuff.open(path) as file:
        assert file.read(MIB) == data[:MIB]
        with pytest.raises(libhuff.TruncatedError):
            file.seek(0, io.SEEK_END)
        assert file.read(MIB) == data[MIB : 2 * MIB]
        for _ in range(2):
            with pytest.raises(libhuff.TruncatedError, match=path.name):
                file.read()


def test_a_file_that_shrinks_is_an_error(path: Path) -> None:
    path.write_bytes(compress(DATA))
    with libhuff.open(path) as file:
        file.read(1)
        os.truncate(path, 100)
        with pytest.raises(libhuff.TruncatedError):
            file.read()


def test_foreign_file() -> None:
    with pytest.raises(libhuff.ForeignError):
        libhuff.open(io.BytesIO(b"plain text, and no archive")).read()


def test_a_file_object_is_used_from_its_position_and_left_open() -> None:
    stream = io.BytesIO()
    stream.write(b"head")
    with libhuff.open(stream, "w") as file:
        file.write(DATA)
    stream.seek(4)
    with libhuff.open(stream) as file:
        file.seek(-3, io.SEEK_END)
        assert file.read() == DATA[-3:]
    assert not stream.closed


def test_does_not_go_around_a_file_object(path: Path) -> None:
    with gzip.open(path, "wb") as outer, libhuff.open(outer, "w") as file:
        file.write(b"abc")
    with gzip.open(path) as outer, libhuff.open(outer) as file:
        assert file.read() == b"abc"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_flushed_line_passes_a_pipe_at_once(threads: int) -> None:
    read_end, write_end = os.pipe()
    with io.FileIO(read_end) as source, io.BufferedWriter(io.FileIO(write_end, "w")) as sink:
        reader = libhuff.open(source, threads=threads)
        assert not reader.seekable()
        os.set_blocking(read_end, False)  # a read that would wait fails, and does not hang
        with libhuff.open(sink, "w", threads=threads) as writer:
            for line in (b"one\n", b"two\n"):
                writer.write(line)
                writer.flush()
                assert reader.readline() == line
        sink.close()
        assert reader.read() == b""


def test_short_writes() -> None:
    disk = Disk(room=10 * MIB)
    with libhuff.open(disk, "w") as file:
        file.write(DATA)
    assert decompress(disk.data) == DATA


@pytest.mark.parametrize("result", [None, True, "done"])
def test_a_result_that_is_no_count_means_that_all_was_written(result: object) -> None:
    class Sink(io.BytesIO):
        def write(self, data: bytes) -> object:
            super().write(data)
            return result

    sink = Sink()
    with libhuff.open(sink, "w") as file:
        file.write(b"abc")
    assert decompress(sink.getvalue()) == b"abc"


def test_an_archive_that_lost_output_gets_no_end() -> None:
    disk = Disk(room=MIB)
    with libhuff.open(disk, "w") as file:
        with pytest.raises(OSError, match="full"):
            file.write(DATA)
        disk.room *= 10
        with pytest.raises(libhuff.Error, match="earlier write failed"):
            file.write(b"more")
    with pytest.raises(libhuff.TruncatedError):
        decompress(disk.data)
