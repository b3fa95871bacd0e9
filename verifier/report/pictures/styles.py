"""How each mark looks. A style's name is also that of its TikZ style, after `mp `."""

from typing import NamedTuple

SMALL, TINY, NORMAL = 7.0, 6.0, 8.0  # sizes of type, in points
LINE_HEIGHT = 11.0
DOUBLE_GAP = 1.3


class Pen(NamedTuple):
    grey: float = 0  # from black at 0 to white at 1
    width: float = 0.5
    dashes: tuple[float, ...] = ()
    is_double: bool = False
    is_crossed: bool = False
    is_arrow: bool = False
    is_band: bool = False


class Body(NamedTuple):
    fill: float | None = 1
    has_border: bool = True
    corners: float | None = None
    """Their radius. None rounds the ends off."""
    size: float = SMALL
    is_turned: bool = False


_DASHES = [(), (3, 1.5), (1, 1.2), (4, 1.2, 1, 1.2)]
PENS = {
    "edge": Pen(0.5, 0.45),
    "onward": Pen(0.75, 0.45),
    "optimum": Pen(width=0.6, is_double=True),
    "matched": Pen(width=0.6, is_crossed=True),
    "singleton": Pen(width=0.6, is_double=True, is_crossed=True),
    "transfer": Pen(width=0.7, is_arrow=True),
    "donation": Pen(width=0.7, dashes=(2.5, 1.5), is_arrow=True),
    "path": Pen(0.89, 9, is_band=True),
    "rule": Pen(width=0.4),
    "grid": Pen(0.88, 0.4),
    "guarantee": Pen(0.55, 0.9, (5, 2)),
    "interval": Pen(0.6, 2.2),
} | {f"curve {i + 1}": Pen(0.35, 0.5, _DASHES[i % len(_DASHES)]) for i in range(8)}

BODIES = {
    "left": Body(0.78),
    "right": Body(),
    "left cover": Body(0.78, corners=0),
    "right cover": Body(corners=0),
    "coins": Body(corners=0, size=TINY),
    "step": Body(None, False, size=TINY),
    "path name": Body(None, False),
    "period": Body(0.95, False, 4),
    "menu": Body(0.88, corners=2),
    "strip": Body(corners=2),
    "mark 1": Body(0),
    "mark 2": Body(corners=0),
    "mark 3": Body(0.6, corners=0, is_turned=True),
    "mark 4": Body(),
    "mark 5": Body(0, corners=0),
    "mark 6": Body(corners=0, is_turned=True),
    "mark 7": Body(0.6),
    "mark 8": Body(0, corners=0, is_turned=True),
}
MAX_SERIES = 8

TYPE_SIZES = {"title": 9.0, "text": NORMAL, "label": SMALL}
