"""Tables that are wider than their page."""

from collections.abc import Sequence


def in_blocks(widths: Sequence[float], room: float, gap: float) -> list[list[int]]:
    """The columns of each table that fits. Each begins with column 0, which names the rows."""
    blocks = [[0]]
    for column in range(1, len(widths)):
        used = sum(widths[each] + gap for each in blocks[-1])
        if blocks[-1][1:] and used + widths[column] > room:
            blocks.append([0])
        blocks[-1].append(column)
    return blocks
