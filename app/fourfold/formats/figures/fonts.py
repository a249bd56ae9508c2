"""Fonts for the letters that matplotlib's own lacks, such as Chinese, Japanese and Korean."""

import logging
import unicodedata
from functools import cache
from pathlib import Path
from typing import Any

from matplotlib import font_manager
from matplotlib.ft2font import FaceFlags, FT2Font, StyleFlags

OWN = "DejaVu Sans"
_MOST_QUOTED = 12

# It would say on each use that a font has no bold face.
logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)


class NoFontError(Exception):
    """No font on this machine has these `letters`."""

    def __init__(self, letters: str) -> None:
        super().__init__()
        self.letters = letters[:_MOST_QUOTED] + ("…" if letters[_MOST_QUOTED:] else "")


def settings_for(text: str) -> dict[Any, Any]:
    """What matplotlib must be told in order to write this text; nothing if its own font can."""
    missing = _lacking(FT2Font(font_manager.findfont(OWN)), text)
    if not missing:
        return {}
    families, is_truetype = [OWN], True
    for path in installed():
        if (font := _regular(path)) and (left := _lacking(font, missing)) != missing:
            _register(path)
            families.append(font.family_name)
            is_truetype &= _is_truetype(path)
            if not (missing := left):
                # Other outlines cannot be embedded as TrueType, and would print as nothing.
                return {"font.family": families, "pdf.fonttype": 42 if is_truetype else 3}
    raise NoFontError(missing)


@cache
def installed() -> list[str]:
    """Asked anew in each process: matplotlib's own list on disk misses fonts added since."""
    paths = font_manager.findSystemFonts()
    return sorted(paths, key=lambda path: ("sans" not in Path(path).name.lower(), path))


@cache
def _register(path: str) -> None:
    font_manager.fontManager.addfont(path)


def _regular(path: str) -> FT2Font | None:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return None
    # A last-resort font has a box for every letter.
    is_real = "lastresort" not in font.family_name.lower().replace(" ", "")
    is_outline = FaceFlags.SCALABLE in font.face_flags and FaceFlags.COLOR not in font.face_flags
    return font if is_real and is_outline and font.style_flags == StyleFlags.NORMAL else None


def _is_truetype(path: str) -> bool:
    return path.lower().endswith(".ttf")


def _lacking(font: FT2Font, text: str) -> str:
    return "".join(
        letter
        for letter in dict.fromkeys(text)
        if unicodedata.category(letter) not in ("Cc", "Cf") and not font.get_char_index(ord(letter))
    )
