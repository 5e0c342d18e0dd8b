"""Which letters the figures' font has."""

from functools import cache


@cache
def _letters() -> set[int]:
    from matplotlib import font_manager  # late, since the terminal's summary needs no figures

    return {ord("\n"), *font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()}


def can_draw(text: str) -> bool:
    """Return whether the figures' font has every letter of this text."""
    return text.isascii() or _letters().issuperset(map(ord, text))
