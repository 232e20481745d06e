"""A HuffFile ends its archive and lets go of its file, whether it is closed or collected."""

import gc
import gzip
import io
import lzma
import weakref
from pathlib import Path
from types import SimpleNamespace

import pytest

import libhuff
from libhuff import compress, decompress
from support import MIB, Disk, run_python


@pytest.mark.parametrize("mode", ["wb", "wt", "rb", "rt"])
def test_close_lets_go_of_the_file_below(path: Path, mode: str) -> None:
    class Below(io.BytesIO):
        name = "below"

    below = Below(compress(b"abc") if "r" in mode else b"")
    reference = weakref.ref(below)
    with libhuff.open(below, mode) as file:
        del below
        if "r" in mode:
            file.seek(0, io.SEEK_END)
        assert reference() is not None
    assert reference() is None
    assert file.name == "below"


def test_close_flushes_the_file_below() -> None:
    disk = Disk(room=MIB)
    buffered = io.BufferedWriter(disk)
    with libhuff.open(buffered, "w") as file:
        file.write(b"abc")
    assert decompress(disk.data) == b"abc"
    assert not buffered.closed


@pytest.mark.parametrize("mode", ["wb", "wt"])
@pytest.mark.parametrize("base", [object, io.BufferedIOBase])
def test_a_writer_in_a_cycle_with_its_sink_is_ended(mode: str, base: type) -> None:
    pieces: list[bytes] = []

    class Upload(base):
        def write(self, data: bytes) -> None:
            pieces.append(data)

        def flush(self) -> None:
            pass

    upload = Upload()
    upload.packed = libhuff.open(upload, mode)
    upload.packed.write(b"abc" if mode == "wb" else "abc")
    reference = weakref.ref(upload)
    del upload
    gc.collect()
    assert reference() is None
    assert decompress(b"".join(pieces)) == b"abc"


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize("mode", ["wb", "wt"])
@pytest.mark.parametrize("by_name", [True, False])
def test_a_collected_writer_is_ended_before_its_file(path: Path, mode: str, by_name: bool) -> None:
    cycle = [libhuff.open(path if by_name else path.open("wb"), mode)]
    cycle[0].write(b"abc" if mode == "wb" else "abc")
    cycle.append(cycle)
    del cycle
    gc.collect()
    assert decompress(path.read_bytes()) == b"abc"


@pytest.mark.parametrize("offset", [0, 2])
def test_a_reader_in_a_cycle_is_collected(offset: int) -> None:
    source = io.BytesIO(compress(b"abc"))
    source.packed = libhuff.open(source)
    source.packed.seek(offset)
    assert source.packed.read(1) == b"abc"[offset : offset + 1]
    reference = weakref.ref(source)
    del source
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("mode", ["wb", "wt"])
def test_a_collected_writer_is_ended_before_a_standard_layer(path: Path, mode: str) -> None:
    cycle = [libhuff.open(lzma.LZMAFile(path, "wb"), mode)]  # noqa: SIM115
    cycle[0].write(b"abc" if mode == "wb" else "abc")
    cycle.append(cycle)
    del cycle
    gc.collect()
    assert decompress(lzma.decompress(path.read_bytes())) == b"abc"


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_cycle_through_a_standard_layer_is_collected() -> None:
    class Upload(io.BytesIO):
        pass

    upload = Upload()
    upload.packed = libhuff.open(gzip.GzipFile(fileobj=upload, mode="wb"), "wb")
    reference = weakref.ref(upload)
    del upload
    gc.collect()
    assert reference() is None


@pytest.mark.parametrize("refusal", [None, NotImplementedError, io.UnsupportedOperation])
def test_closing_needs_no_flush_below(refusal: type[Exception] | None) -> None:
    def refuse() -> None:
        raise refusal

    pieces: list[bytes] = []
    with libhuff.open(SimpleNamespace(write=pieces.append, flush=refusal and refuse), "w") as file:
        file.write(b"abc")
    assert decompress(b"".join(pieces)) == b"abc"


def test_a_detached_binary_file_is_still_ended(path: Path) -> None:
    libhuff.open(path, "wt").detach().write(b"abc")
    assert decompress(path.read_bytes()) == b"abc"


def test_a_forgotten_file_is_ended_and_closed(path: Path) -> None:
    descriptors = len(list(Path("/proc/self/fd").iterdir()))
    libhuff.open(path, "w").write(b"abc")
    assert libhuff.open(path).read() == b"abc"
    assert len(list(Path("/proc/self/fd").iterdir())) == descriptors


def test_close_reports_a_failed_write() -> None:
    file = libhuff.open(Disk(room=0), "w")
    with pytest.raises(OSError, match="full"):
        file.close()
    assert file.closed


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
