"""A figure as PNG.

`savefig` draws a figure twice, and tries five filters on each row of pixels. For lines and text
on white, no filter gives as small a file in a quarter of the time.
"""

import struct
import zlib

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_BITS, _RGB, _IN_METRES = 8, 2, 1
_COMPRESSION = 3


def write_png(figure: Figure, dots_per_inch: int, title: str) -> bytes:
    figure.set_dpi(dots_per_inch)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()  # type: ignore[no-untyped-call]
    pixels = np.asarray(canvas.buffer_rgba())  # type: ignore[no-untyped-call]
    height, width, _ = pixels.shape
    # A row's first byte names its filter.
    rows = np.zeros((height, 1 + 3 * width), np.uint8)
    for colour in range(3):
        rows[:, 1 + colour :: 3] = pixels[..., colour]
    dots_per_metre = round(dots_per_inch / 0.0254)
    chunks = {
        b"IHDR": struct.pack(">2I5B", width, height, _BITS, _RGB, 0, 0, 0),
        # Not compressed, and in no stated language.
        b"iTXt": b"Title" + bytes(5) + title.encode(errors="replace"),
        b"pHYs": struct.pack(">2IB", dots_per_metre, dots_per_metre, _IN_METRES),
        b"IDAT": zlib.compress(rows.data, _COMPRESSION),
        b"IEND": b"",
    }
    return _SIGNATURE + b"".join(_chunk(kind, content) for kind, content in chunks.items())


def _chunk(kind: bytes, content: bytes) -> bytes:
    check = zlib.crc32(kind + content)
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", check)
