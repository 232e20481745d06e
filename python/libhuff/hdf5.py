"""The HDF5 filter. Importing this module lets h5py write and read it.

Other programs find the plugin if HDF5_PLUGIN_PATH names the folder PLUGIN_PATH.
"""

import ctypes
from pathlib import Path

import h5py

from libhuff import _core
from libhuff._arguments import checked_level

__all__ = ["FILTER_ID", "PLUGIN_PATH", "Huff"]

FILTER_ID = 36680
"""From HDF5's private range; it is not registered with The HDF Group."""

PLUGIN_PATH = str(Path(_core.__file__).with_name("hdf5_plugin"))


class Huff(h5py.filters.FilterRefBase):  # type: ignore[misc]
    """Arguments for h5py: `create_dataset(..., **Huff())`. `level` is that of compress()."""

    filter_id = FILTER_ID

    def __init__(self, level: int = 0) -> None:
        self.filter_options = (checked_level(level),)

    def __repr__(self) -> str:
        return f"Huff(level={self.filter_options[0]})"


def _register() -> None:
    plugin = ctypes.CDLL(str(Path(PLUGIN_PATH, "libh5huff.so")))
    plugin.H5PLget_plugin_info.restype = ctypes.c_void_p
    h5py.h5z.register_filter(plugin.H5PLget_plugin_info())


_register()
