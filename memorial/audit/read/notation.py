"""The glyphs that stand for plain characters, and the pictures that stand for formulas."""

from __future__ import annotations

import re
import unicodedata

_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
# Word keeps the characters of the Symbol font in the private area, at their codes in that font.
_SYMBOL_FONT = {
    **{0xF000 + ord(sign): sign for sign in " %()+,./0123456789:;<=>[]"},
    **dict(
        zip(
            b"\x2d\xb4\xd7\xb8\xd6\xa3\xb3\xbb\x40\xde\xae\xb0\xb7\xa7",
            "−×·÷√≤≥≈≅⇒→°••",
            strict=True,
        )
    ),
    **dict(zip(b"abdeghlmnpqrstDSF\xc6", "αβδεγηλμνπθρστΔΣΦØ", strict=True)),
}
_PLAIN = {
    **{0xF000 | code: sign for code, sign in _SYMBOL_FONT.items()},
    **dict.fromkeys(map(ord, "\xa0\u2002\u2003\u2004\u2005\u2006\u2009\u200a\u202f\u205f"), " "),
    **dict.fromkeys(map(ord, "\xad\u200b\u2060\u2061\u2063\ufeff"), ""),
    **{ord(a): b for a, b in zip("⋅∙∗∆‐‑⁄∕\u2062ˆ", "··*Δ--//·^", strict=True)},
}
_STYLED = re.compile("[\U0001d400-\U0001d7ffℎﬀ-ﬄ]+")


def plain(text: str) -> str:
    """Replace what only looks different.

    >>> plain("𝑉₁ \uf03d 2 m ³")
    'V_1 = 2 m³'
    """
    if text.isascii():
        return text
    text = re.sub("(?<=[0-9],)[\u2006\u2009](?=[0-9])", "", text)
    text = _STYLED.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
    text = re.sub("[₀-₉]+", lambda found: "_" + found[0].translate(_LOWERED), text)
    return re.sub(" (?=[²³])", "", unicodedata.normalize("NFC", text).translate(_PLAIN))


def may_be_formula(width: float, height: float) -> bool:
    """Tell a picture, measured in points, that has the shape of a line or two of mathematics."""
    return 8 < height < 70 and width > 2 * height
