"""Round-trips some bytes through the shared library. Usage: from_python.py LIBRARY"""

import ctypes
import sys
from ctypes import byref, c_size_t

library = ctypes.CDLL(sys.argv[1])
library.huff_compress_bound.restype = c_size_t
library.huff_status_text.restype = ctypes.c_char_p

original: bytes = b"abracadabra" * 1000
archive = ctypes.create_string_buffer(library.huff_compress_bound(c_size_t(len(original))))
restored = ctypes.create_string_buffer(len(original))
packed, size = c_size_t(), c_size_t()
length, capacity = c_size_t(len(original)), c_size_t(len(archive))

assert library.huff_compress(original, length, archive, capacity, byref(packed), 0) == 0
assert packed.value < len(original) // 3
assert library.huff_decompress(archive, packed, restored, length, byref(size)) == 0
assert restored.raw == original
status: int = library.huff_decompress(original, length, restored, length, byref(size))
assert library.huff_status_text(status) == b"not a huff archive"
