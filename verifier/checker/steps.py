"""The half-steps that a rule admits, and their largest loss. See "The argument" in
docs/guarantees.md, whose words are the names here. Admitting too many half-steps is safe."""

from collections.abc import Iterator, Mapping
from functools import cache
from itertools import product
from typing import NamedTuple

from verifier.core.rules import Rule

Type = tuple[str, int]
Counts = tuple[int, int, int]
Tally = tuple[Counts, Counts]  # those that leave, and those that arrive

LEAST_DEGREE = {"singleton": 1, "inner": 2, "outer": 2, "stranded": 1, "endpoint": 1, "spare": 1}
# For the role of u: its partner's role before the step, and after it.
PARTNER = {"inner": ("inner", "stranded"), "outer": ("endpoint", "spare")}
NOBODY: Counts = (0, 0, 0)
COUNTED_AS: dict[str, Counts] = {
    "endpoint": (1, 0, 0),
    "spare": (1, 0, 0),
    "singleton": (0, 1, 0),
    "stranded": (0, 0, 1),
}


class Shape(NamedTuple):
    du: int
    dv: int
    singletons: bool


class Neighbour(NamedTuple):
    role: str
    degree: int
    role_after: str

    def tally(self) -> Tally:
        return (
            COUNTED_AS[self.role] if self.degree == 1 else NOBODY,
            COUNTED_AS[self.role_after] if self.degree == 2 else NOBODY,
        )


class HalfStep(NamedTuple):
    """The half at u, with the counts of v's side before and after."""

    loss: int
    role: str
    shape: Shape
    neighbours: tuple[Neighbour, ...]
    before: Counts
    after: Counts


class Steps:
    def __init__(self, rule: Rule, max_degree: int) -> None:
        self.rule = rule
        self.degrees = range(1, max_degree + 1)
        self.types = [(r, d) for r in LEAST_DEGREE for d in self.degrees if d >= LEAST_DEGREE[r]]
        self.key = {(a, b): rule.key(*sorted((a, b))) for a, b in product(self.degrees, repeat=2)}
        last_with_one = max(self.key[1, d] for d in self.degrees)
        self.degree_one_first = all(
            last_with_one < key for pair, key in self.key.items() if 1 not in pair
        )
        # For other rules all counts are capped to (0, 0, 0), which weighs 0 and excludes nothing.
        self.caps: Counts = (max(max_degree - 1, 1), 2, 2) if self.degree_one_first else NOBODY
        e, s, t = (range(cap + 1) for cap in self.caps)
        self.capped_counts: list[Counts] = list(product(e, s, t))

    def roles(self, shape: Shape) -> list[str]:
        """The roles that u may have."""
        roles = ["singleton"] if shape.singletons else ["inner", "outer", "stranded"]
        return [role for role in roles if shape.du >= LEAST_DEGREE[role]]

    def is_legal(self, shape: Shape, dx: int) -> bool:
        """Whether u may have another neighbour of degree dx."""
        if self.rule.lightest_neighbour and shape.du < shape.dv and dx < shape.dv:
            return False
        return bool(self.key[shape.du, dx] >= self.key[shape.du, shape.dv])

    def choices(self, role: str, shape: Shape) -> list[list[Neighbour]]:
        """What each of u's other neighbours may be. The partner, if any, comes first."""
        legal = [(r, d) for r, d in self.types if self.is_legal(shape, d)]
        bystanders = [Neighbour(r, d, r) for r, d in legal if d > LEAST_DEGREE[r] or r == "spare"]
        if role not in PARTNER:
            return [bystanders] * (shape.du - 1)
        before, after = PARTNER[role]
        partners = [Neighbour(r, d, after) for r, d in legal if r == before]
        return [partners] + [bystanders] * (shape.du - 2)

    def counts(self, shape: Shape, tally: Tally) -> Iterator[tuple[Counts, Counts]]:
        """The counts of v's side before and after, given the tally of u's other neighbours."""
        leave, arrive = tally
        if shape.dv == 1:
            v = COUNTED_AS["singleton" if shape.singletons else "stranded"]
            leave = _add(leave, v, self.caps)
        # If neither end has degree 1, none stay; `is_legal` has seen to it that none leave.
        for stay in self.capped_counts if 1 in (shape.du, shape.dv) else [NOBODY]:
            before, after = _add(stay, leave, self.caps), _add(stay, arrive, self.caps)
            if obeys_proposition_1(before) and obeys_proposition_1(after):
                yield before, after

    def worst(
        self, shape: Shape, w: Mapping[Type, int], g: Mapping[Counts, int]
    ) -> HalfStep | None:
        """A half-step whose loss is L(shape), if one of this shape exists. `w` weighs all of
        `types`; counts that are not in `g` weigh 0."""
        worst = None
        for role in self.roles(shape):
            for tally, (nodes_loss, neighbours) in self._knapsack(role, shape, w).items():
                for before, after in self.counts(shape, tally):
                    loss = nodes_loss + g.get(before, 0) - g.get(after, 0)
                    if worst is None or loss > worst.loss:
                        worst = HalfStep(loss, role, shape, neighbours, before, after)
        return worst

    def _knapsack(
        self, role: str, shape: Shape, w: Mapping[Type, int]
    ) -> dict[Tally, tuple[int, tuple[Neighbour, ...]]]:
        """For each tally, the largest loss of u and its neighbours, and who they are then."""

        def loss_of(x: Neighbour) -> int:
            return w[x.role, x.degree] - (w[x.role_after, x.degree - 1] if x.degree > 1 else 0)

        table: dict[Tally, tuple[int, tuple[Neighbour, ...]]]
        table = {(NOBODY, NOBODY): (w[role, shape.du], ())}
        for choices in self.choices(role, shape):
            # Of the choices with one tally, the last to be entered has the largest loss.
            largest = {x.tally(): (loss_of(x), x) for x in sorted(choices, key=loss_of)}
            previous, table = table, {}
            for (leave, arrive), (loss, neighbours) in previous.items():
                for (leaves, arrives), (more, x) in largest.items():
                    tally = _add(leave, leaves, self.caps), _add(arrive, arrives, self.caps)
                    if tally not in table or loss + more > table[tally][0]:
                        table[tally] = loss + more, (*neighbours, x)
        return table


def obeys_proposition_1(counts: Counts) -> bool:
    e, s, t = counts
    return e == 0 or s + t > 0


@cache
def _add(a: Counts, b: Counts, caps: Counts) -> Counts:
    return min(a[0] + b[0], caps[0]), min(a[1] + b[1], caps[1]), min(a[2] + b[2], caps[2])
