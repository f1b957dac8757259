"""The bytes of a column, through the Arrow C stream interface, whose layout is a published standard.

https://arrow.apache.org/docs/format/CStreamInterface.html
"""

import ctypes
from collections.abc import Iterator
from ctypes import CFUNCTYPE, POINTER, PYFUNCTYPE, c_char_p, c_int, c_int64, c_void_p

import polars as pl


class _ArrowArray(ctypes.Structure):
    _fields_ = (
        ("length", c_int64),
        ("null_count", c_int64),
        ("offset", c_int64),
        ("n_buffers", c_int64),
        ("n_children", c_int64),
        ("buffers", POINTER(c_void_p)),
        ("children", c_void_p),
        ("dictionary", c_void_p),
        ("release", CFUNCTYPE(None, c_void_p)),
        ("private_data", c_void_p),
    )


class _ArrowArrayStream(ctypes.Structure):
    _fields_ = (
        ("get_schema", c_void_p),
        ("get_next", CFUNCTYPE(c_int, c_void_p, c_void_p)),
        ("get_last_error", c_void_p),
        ("release", c_void_p),
        ("private_data", c_void_p),
    )


_stream_in = PYFUNCTYPE(POINTER(_ArrowArrayStream), ctypes.py_object, c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
# Arrow holds these as integers of so many bytes, side by side. A decimal is a count of its last place.
_WIDTHS: dict[object, int] = {pl.UInt8: 1, pl.Int32: 4, pl.Int64: 8, pl.Decimal: 16}


def value_bytes(numbers: pl.Series) -> bytes:
    """Of a column with no nulls. In the machine's order, which is little-endian wherever Polars runs."""
    return b"".join(_chunks(numbers, _WIDTHS[numbers.dtype.base_type()]))


def _chunks(numbers: pl.Series, width: int) -> Iterator[bytes]:
    # The capsule owns the stream, and releases it when it is itself let go.
    capsule = numbers.__arrow_c_stream__()
    stream = _stream_in(capsule, b"arrow_array_stream")
    while True:
        array = _ArrowArray()
        if code := stream.contents.get_next(stream, ctypes.byref(array)):
            raise OSError(code, "Polars cannot hand over a column")
        if not array.release:
            return
        try:
            if array.length:
                yield ctypes.string_at(array.buffers[1] + array.offset * width, array.length * width)
        finally:
            array.release(ctypes.byref(array))
