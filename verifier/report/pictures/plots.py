"""The worst ratio by size, against the bound D/(2D-2)."""

from itertools import pairwise

from verifier.checker.census import CheckedCensus
from verifier.core.errors import InputError
from verifier.core.rules import paper_bound
from verifier.core.runs import fraction_text
from verifier.report.pictures.scene import Box, Line, Point, Scene, Text

_LEFT, _TOP, _HEIGHT, _STEP = 56, 64, 260, 36


def census_scene(census: CheckedCensus) -> Scene:
    ratios = {nodes: witness.ratio for nodes, witness in sorted(census.witnesses.items())}
    if not ratios:
        raise InputError("the census has no rows to plot")
    sizes = range(min(ratios), max(ratios) + 1)
    right, bottom = _LEFT + _STEP * (len(sizes) + 1), _TOP + _HEIGHT

    def point(nodes: float, ratio: float) -> Point:
        return _LEFT + _STEP * (nodes - sizes[0] + 1), _TOP + _HEIGHT * (1 - ratio) / 0.6

    scene = Scene(f"Worst ratio of {census.rule.name} by size, max degree {census.max_degree}")
    scene.add_line_of_text(16, scene.title)
    for tenths in range(5, 11):
        y = point(0, tenths / 10)[1]
        scene.add(
            Line([(_LEFT, y), (right, y)], 0.88, 1), Text((_LEFT - 8, y), f"{tenths / 10}", "end")
        )
    scene.add(Line([(_LEFT, _TOP), (_LEFT, bottom)]), Line([(_LEFT, bottom), (right, bottom)]))
    scene.add(*(Text((point(nodes, 0)[0], bottom + 14), str(nodes)) for nodes in sizes))
    scene.add(Text(((_LEFT + right) / 2, bottom + 36), "nodes"))
    bound = paper_bound(census.max_degree)
    y = point(0, float(bound))[1]
    scene.add(Line([(_LEFT, y), (right, y)], is_dashed=True))
    scene.add(Text((right + 8, y), f"D/(2D-2) = {fraction_text(bound)}", "start"))
    points = [point(nodes, float(ratio)) for nodes, ratio in ratios.items()]
    scene.add(*(Line(pair, 0.6, 1) for pair in pairwise(points)))
    for index, ((x, y), ratio) in enumerate(zip(points, ratios.values(), strict=True)):
        near = [other[1] for other in points[max(index - 1, 0) : index + 2]]
        offset = 14 if y > sum(near) / len(near) + 0.1 else -14
        scene.add(Box((x, y), 8, 8, 4, 0), Text((x, y + offset), str(ratio), size=11))
    scene.width, scene.height = max(scene.width, right + 140), bottom + 44
    scene.add_line_of_text(16, "Each point is attained. That no run is worse is taken on record.")
    scene.height += 14
    return scene
