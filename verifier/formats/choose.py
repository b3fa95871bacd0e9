"""The one place that chooses a file's format. A new format needs a module in `readers/`, a line
here, and its name in `reading.FORMATS`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, Protocol

from verifier.core.errors import InputError
from verifier.formats.document import Document, Fit
from verifier.formats.readers import (
    adjacency_list,
    biadjacency,
    counts,
    dimacs,
    dot,
    edge_list,
    gml,
    graph6_lines,
    graphml,
    graphs_jl,
    konect,
    matrix,
    matrix_market,
    metis,
    node_link,
    pace,
    pajek,
    showg,
)
from verifier.formats.readers.foreign import refuse_foreign
from verifier.formats.reading import Ambiguous, Choice, Reading, Unexplained, flags_for, plural


class Reader(Protocol):
    def fit(self, document: Document) -> Fit: ...

    def read(self, document: Document) -> list[Reading]: ...


class Format(NamedTuple):
    reader: Reader
    title: str


# The first that is certain wins, so the more particular come first.
DECLARED = {
    "mtx": Format(matrix_market, "Matrix Market"),
    "konect": Format(konect, "KONECT"),
    "graphml": Format(graphml, "GraphML"),
    "json": Format(node_link, "JSON"),
    "pace": Format(pace, "PACE"),
    "dimacs": Format(dimacs, "DIMACS"),
    "pajek": Format(pajek, "Pajek"),
    "gml": Format(gml, "GML"),
    "dot": Format(dot, "DOT"),
    "lg": Format(graphs_jl, "a file of Graphs.jl"),
    "showg": Format(showg, "the output of showg"),
    "graph6": Format(graph6_lines, "graph6"),
    "metis": Format(metis, "METIS"),
    "counts": Format(counts, "counts and then edges"),
}
# These have no counts to check.
TABLES = {
    "adjlist": Format(adjacency_list, "an adjacency list"),
    "matrix": Format(matrix, "an adjacency matrix"),
    "biadjacency": Format(biadjacency, "rows against columns"),
    "edgelist": Format(edge_list, "an edge list"),
}
EVERY = DECLARED | TABLES
ALIASES = {"sparse6": "graph6", "csv": "edgelist", "tsv": "edgelist"}

Outcome = list[Reading] | InputError


def read_document(document: Document) -> list[Reading]:
    """A question comes with the size of the graph that each answer gives."""
    try:
        return _read(document)
    except Ambiguous as question:
        outcomes = [_after(document, choice) for choice in question.choices]
        answers = [
            f"{flags_for(choice)}{_size(outcome)}"
            for choice, outcome in zip(question.choices, outcomes, strict=True)
            if isinstance(outcome, list | Ambiguous)
        ]
        if not answers:
            raise InputError(f"{question.cause}, but {outcomes[0]}") from None
        if answers[1:]:
            raise InputError(f"{question.cause}; say which with {' or '.join(answers)}") from None
        raise InputError(f"{question.cause}; to read it anyway, use {answers[0]}") from None


def declared_format(document: Document) -> str | None:
    """The one that a flag names, or that the file is certainly in."""
    return next((name for name, fit in _declared_fits(document) if fit is Fit.CERTAINLY), None)


def _declared_fits(document: Document) -> Iterator[tuple[str, Fit]]:
    if name := document.options.format:
        yield ALIASES.get(name, name), Fit.CERTAINLY
    refuse_foreign(document)
    yield from ((name, own.reader.fit(document)) for name, own in DECLARED.items())


def _read(document: Document) -> list[Reading]:
    fits = {}
    for name, fit in _declared_fits(document):
        if fit is Fit.CERTAINLY:
            return EVERY[name].reader.read(document)
        fits[name] = fit
    outcomes: dict[str, Outcome] = {}
    for name, own in EVERY.items():
        fit = Fit.NO
        try:
            if (fit := fits.get(name) or own.reader.fit(document)) is not Fit.NO:
                outcomes[name] = own.reader.read(document)
        except InputError as error:
            outcomes[name] = error
        if fit is Fit.CERTAINLY:
            return _only_one({name: outcomes[name]})
    return _only_one(outcomes)


def _only_one(outcomes: dict[str, Outcome]) -> list[Reading]:
    whole = {name: outcome for name, outcome in outcomes.items() if isinstance(outcome, list)}
    has_checked_counts = any(name in DECLARED for name in whole)
    questions = {
        name: outcome
        for name, outcome in outcomes.items()
        if isinstance(outcome, Ambiguous)
        and not (has_checked_counts and isinstance(outcome, Unexplained))
    }
    if not whole:
        # The last is the plainest format that was possible.
        errors = [outcome for outcome in outcomes.values() if isinstance(outcome, InputError)]
        raise [*errors, *questions.values()][-1]
    first, *others = whole.values()
    if not questions and all(_are_the_same(first, other) for other in others):
        return first
    choices: list[Choice] = [{"format": name} for name in whole]
    for name, question in questions.items():
        choices += ({"format": name} | choice for choice in question.choices)
    titles = " or ".join(EVERY[name].title for name in (*whole, *questions))
    distinct = [choice for i, choice in enumerate(choices) if choice not in choices[:i]]
    raise Ambiguous(f"the input may be {titles}", *distinct)


def _are_the_same(first: list[Reading], second: list[Reading]) -> bool:
    def by_name(reading: Reading) -> object:
        graph = reading.graph
        return set(graph.names), set(map(frozenset, graph.name_pairs(graph.edges)))

    return list(map(by_name, first)) == list(map(by_name, second))


def _after(document: Document, choice: Choice) -> Outcome:
    try:
        return _read(replace(document, options=replace(document.options, **choice)))
    except InputError as error:
        return error


def _size(outcome: Outcome) -> str:
    if isinstance(outcome, InputError):
        return ""
    nodes = sum(len(reading.graph.nodes) for reading in outcome)
    edges = sum(len(reading.graph.edges) for reading in outcome)
    graphs = "" if len(outcome) == 1 else f"{plural(len(outcome), 'graph')}, "
    return f" ({graphs}{plural(nodes, 'node')}, {plural(edges, 'edge')})"
