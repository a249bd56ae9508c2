"""A site's colour as a stylesheet: darkened or lightened until text in it can be read.

Contrast is WCAG 2's, which asks 4.5 to 1 of text.
"""

from functools import cache

_Colour = tuple[int, ...]

_LEAST_CONTRAST = 4.6
_BLACK, _WHITE = (0, 0, 0), (255, 255, 255)
# The backgrounds in site.css that leave the least contrast, in light and in dark.
_LIGHT_PAGE, _DARK_PANEL, _DARK_WASH = (243, 246, 248), (23, 33, 42), (51, 41, 15)


@cache
def stylesheet(accent: str) -> str:
    colour = tuple(bytes.fromhex(accent.removeprefix("#")))
    light_wash, dark_wash = _mixed(_WHITE, colour, 0.1), _mixed(_DARK_PANEL, colour, 0.15)
    light = _readable(colour, on=[light_wash, _LIGHT_PAGE], towards=_BLACK)
    dark = _readable(colour, on=[dark_wash, _DARK_WASH], towards=_WHITE)
    return (
        f":root {{ {_theme(light, light_wash)} }}\n"
        "@media screen and (prefers-color-scheme: dark) {\n"
        f"  :root {{ {_theme(dark, dark_wash)} }}\n"
        "}\n"
        f".masthead {{ border-top: 4px solid {accent}; }}\n"
    )


def _theme(accent: _Colour, wash: _Colour) -> str:
    return f"--accent: #{bytes(accent).hex()}; --accent-wash: #{bytes(wash).hex()};"


def _readable(colour: _Colour, *, on: list[_Colour], towards: _Colour) -> _Colour:
    steps = (_mixed(colour, towards, percent / 100) for percent in range(101))
    return next(s for s in steps if all(_contrast(s, ground) >= _LEAST_CONTRAST for ground in on))


def _mixed(colour: _Colour, other: _Colour, share: float) -> _Colour:
    return tuple(round(a + (b - a) * share) for a, b in zip(colour, other, strict=True))


def _contrast(one: _Colour, other: _Colour) -> float:
    darker, lighter = sorted(map(_luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: _Colour) -> float:
    red, green, blue = (
        level / 12.92 if level <= 0.04045 else float(((level + 0.055) / 1.055) ** 2.4)
        for level in (each / 255 for each in colour)
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
