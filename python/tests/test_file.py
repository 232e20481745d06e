"""open() and HuffFile."""

import errno
import gzip
import io
import os
import pickle
import random
import tarfile
from pathlib import Path

import numpy as np
import pytest

import libhuff
from libhuff import compress, decompress
from support import MIB, damage, huff, noise, run_python, walk

DATA = walk(MIB - 77).tobytes()


@pytest.fixture
def path(tmp_path: Path) -> Path:
    return tmp_path / "data.huf"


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


def test_a_forgotten_file_is_ended_and_closed(path: Path) -> None:
    descriptors = len(list(Path("/proc/self/fd").iterdir()))
    libhuff.open(path, "w").write(b"abc")
    assert libhuff.open(path).read() == b"abc"
    assert len(list(Path("/proc/self/fd").iterdir())) == descriptors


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
    data = noise(3 * MIB)
    path.write_bytes(compress(data)[: 2 * MIB + MIB // 2])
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


class Disk(io.RawIOBase):
    """Takes a little at a time, until it is full."""

    def __init__(self, room: int) -> None:
        self.data = bytearray()
        self.room = room

    def write(self, data: bytes) -> int:
        if len(self.data) >= self.room:
            raise OSError(errno.ENOSPC, "full")
        self.data += data[:50_000]
        return min(len(data), 50_000)


def test_short_writes() -> None:
    disk = Disk(room=10 * MIB)
    with libhuff.open(disk, "w") as file:
        file.write(DATA)
    assert decompress(disk.data) == DATA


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


def test_close_reports_a_failed_write() -> None:
    file = libhuff.open(Disk(room=0), "w")
    with pytest.raises(OSError, match="full"):
        file.close()
    assert file.closed


def test_numpy(path: Path) -> None:
    arrays = [walk(700, 900), np.asfortranarray(walk(30, 40, dtype="i2"))]
    with libhuff.open(path, "w") as file:
        for array in arrays:
            np.save(file, array)
    with libhuff.open(path) as file:
        for array in arrays:
            assert np.array_equal(np.load(file), array)
    with libhuff.open(path, "w") as file:
        np.savez(file, first=arrays[0], second=arrays[1])
    with libhuff.open(path) as file:
        assert np.array_equal(np.load(file)["second"], arrays[1])


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("protocol", [2, 5])
def test_pickle(path: Path, protocol: int, order: str) -> None:
    array = np.asarray(walk(700, 900), order=order)
    with libhuff.open(path, "w") as file:
        pickle.dump({"array": array}, file, protocol)
    with libhuff.open(path) as file:
        assert np.array_equal(pickle.load(file)["array"], array)


@pytest.mark.parametrize("kind", ["", "|"])
def test_tarfile(path: Path, kind: str) -> None:
    member = path.with_name("member")
    member.write_bytes(DATA)
    with libhuff.open(path, "w") as file, tarfile.open(fileobj=file, mode="w" + kind) as tar:
        tar.add(member, "first")
        tar.add(member, "second")
    with libhuff.open(path) as file, tarfile.open(fileobj=file, mode="r" + kind) as tar:
        assert {item.name: tar.extractfile(item).read() for item in tar} == {
            "first": DATA,
            "second": DATA,
        }


@pytest.mark.torch
@pytest.mark.parametrize("as_zip", [True, False])
def test_torch_save(path: Path, as_zip: bool) -> None:
    import torch

    weights = torch.from_numpy(walk(700, 900)).bfloat16()
    with libhuff.open(path, "w") as file:
        torch.save({"weights": weights}, file, _use_new_zipfile_serialization=as_zip)
    with libhuff.open(path) as file:
        assert torch.equal(torch.load(file)["weights"], weights)


def test_reads_a_member_of_a_streamed_tar_file(tmp_path: Path) -> None:
    (tmp_path / "member").write_bytes(libhuff.compress(b"abc"))
    with tarfile.open(tmp_path / "all.tar", "w") as tar:
        tar.add(tmp_path / "member")
    with tarfile.open(tmp_path / "all.tar", "r|") as tar:
        assert libhuff.open(tar.extractfile(tar.next())).read() == b"abc"


@pytest.mark.parametrize("owner", ["__main__", "os", "sys"])
def test_a_file_that_is_left_open_is_ended_at_exit(tmp_path: Path, owner: str) -> None:
    code = f"""
        import libhuff, {owner}
        {owner}.file = libhuff.open("data", "wt")
        {owner}.file.write("abc")
        {owner}.binary = libhuff.open("binary", "wb")
        {owner}.binary.write(b"abc")
    """
    run_python(code, folder=tmp_path)
    for name in ("data", "binary"):
        assert libhuff.decompress((tmp_path / name).read_bytes()) == b"abc"
