"""Tables from text that is only aligned, on a page or in a fixed-width file."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_NUMERIC = re.compile(r"(?:R\$ ?)?[-−≤≥]? ?[0-9][0-9.,]*(?: ?\S{1,9})?")
_TITLE = re.compile(r"(?i:tabela|quadro|fonte)\b|[0-9]+(?:\.[0-9]+)*[. –-]+[A-ZÀ-Ú]")
_MOST_HEADER_LINES = 4
# Lines of text that may lie between two rows: a wrapped cell, a heading, a repeated header.
_MOST_BETWEEN = 6


class Piece(NamedTuple):
    left: float
    right: float
    text: str


Row = Sequence[Piece]


class _Columns(NamedTuple):
    """The edges of the columns, which do not overlap, from left to right."""

    lefts: list[float]
    rights: list[float]

    def under(self, piece: Piece) -> range:
        return range(bisect_right(self.rights, piece.left), bisect_left(self.lefts, piece.right))

    def nearest(self, piece: Piece) -> int:
        edges = zip(self.lefts, self.rights, strict=True)
        overlaps = [min(piece.right, right) - max(piece.left, left) for left, right in edges]
        return overlaps.index(max(overlaps))


def _has_figure(row: Row) -> bool:
    return len(row) > 1 and any(_NUMERIC.fullmatch(piece.text) for piece in row[1:])


def aligned(rows: Sequence[Row]) -> list[str | None]:
    """Give each row's text, with the same number of tabs all through a table.

    The lines of a header, or of a wrapped cell, are joined in the first; the others become None.
    """
    texts: list[str | None] = ["\t".join(piece.text for piece in row) for row in rows]
    floor = 0
    for body in _bodies(rows):
        columns = _columns([rows[index] for index in body])
        start, end = body[0], body[-1] + 1
        while start > max(floor, body[0] - _MOST_HEADER_LINES) and _is_header(
            rows[start - 1], columns
        ):
            start -= 1
        while start < body[0] and len(rows[start]) < 2:
            start += 1
        floor, last, cells = end, start, [""] * len(columns.lefts)
        for index in range(start, end):
            own = _cells(rows[index], columns)
            wrapped = not _has_figure(rows[index]) and (
                start < index < body[0] or (index > start and _is_wrapped(rows[index]))
            )
            if wrapped:
                cells = [_joined(a, b) for a, b in zip(cells, own, strict=True)]
                texts[index] = None
            else:
                last, cells = index, own
            texts[last] = "\t".join(cells)
    return texts


def _joined(above: str, below: str) -> str:
    # A figure stays alone in its cell.
    return above if _NUMERIC.fullmatch(above) else f"{above} {below}".strip()


def _is_wrapped(row: Row) -> bool:
    return not row or all(not piece.text[0].isupper() for piece in row) or row[0].text[-1] == ")"


def _is_header(row: Row, columns: _Columns) -> bool:
    """A line of prose or a caption runs across the columns."""
    if len(row) != 1:
        return bool(row) and not _has_figure(row) and not any("=" in piece.text for piece in row)
    return len(columns.under(row[0])) < 2 and len(row[0].text) < 25


def _bodies(rows: Sequence[Row]) -> Iterator[list[int]]:
    """Yield the positions of the rows with figures of each table."""
    body: list[int] = []
    for index in (index for index, row in enumerate(rows) if _has_figure(row)):
        between = rows[body[-1] + 1 : index] if body else ()
        if not _are_inside(between, rows[index]):
            yield body
            body = []
        body.append(index)
    if body:
        yield body


def _are_inside(between: Sequence[Row], following: Row) -> bool:
    """Tell a wrapped cell or a subheading from the prose or the title that ends a table."""
    if len(between) > _MOST_BETWEEN or (any(between) and not all(between)):
        return False
    return all(
        not _TITLE.match(piece.text)
        and "=" not in piece.text
        and (piece.right < following[-1].left + 1 or piece.left > following[0].right)
        for piece in (row[0] for row in between if len(row) == 1)
    )


def _columns(rows: Sequence[Row]) -> _Columns:
    """The fullest rows set the columns; a piece that spans two of them widens neither."""
    lefts: list[float] = []
    rights: list[float] = []
    for row in sorted(rows, key=len, reverse=True):
        for left, right, _ in row:
            first, end = bisect_right(rights, left), bisect_left(lefts, right)
            if first >= end:
                lefts.insert(first, left)
                rights.insert(first, right)
            elif first == end - 1:
                lefts[first], rights[first] = min(lefts[first], left), max(rights[first], right)
    return _Columns(lefts, rights)


def _cells(row: Row, columns: _Columns) -> list[str]:
    cells = [""] * len(columns.lefts)
    for piece in row:
        under = columns.under(piece)
        if len(under) == 1 or (under and not under[0] and piece is row[0]):
            at = under[0]
        else:
            at = columns.nearest(piece)
        cells[at] = f"{cells[at]} {piece.text}" if cells[at] else piece.text
    return cells
