"""Markdown in which users' text stays text."""

from collections.abc import Iterable, Mapping, Sequence

from verifier.report.pictures.lettering import visible


def table(headings: Sequence[object], rows: Iterable[Sequence[object]]) -> list[str]:
    lines = [headings, ["---"] * len(headings), *rows]
    return [*("| " + " | ".join(map(str, cells)) + " |" for cells in lines), ""]


def code(text: str) -> str:
    return "`" + visible(text).replace("|", r"\|").replace("`", "'") + "`"


def by_rule_and_degree(cells: Mapping[tuple[str, int], str]) -> list[str]:
    """A row for each rule, in their order here."""
    degrees = sorted({degree for _, degree in cells})
    rules = dict.fromkeys(rule for rule, _ in cells)
    rows = ([code(rule), *(cells.get((rule, d), "") for d in degrees)] for rule in rules)
    return table(["Rule", *(f"D = {degree}" for degree in degrees)], rows)
