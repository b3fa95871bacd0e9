import runpy
from argparse import Namespace

from verifier.cli.common import print_json, save
from verifier.core.errors import InputError, quoted
from verifier.families.algorithms import Algorithm, QueryCommit, RuleAlgorithm
from verifier.families.game import DEFAULT_SIZE, play, require_game_degree
from verifier.report.terminal import say
from verifier.report.witness import print_witness, witness_json


def main(arguments: Namespace) -> int:
    size = arguments.size or DEFAULT_SIZE
    game = play(
        _algorithm(arguments), arguments.max_degree, size, arguments.adversary, arguments.perfect
    )
    result = witness_json(game.found) | {
        "theorem": game.theorem,
        "rounds": len(game.items),
        "items": [[part for part in item if part is not None] for item in game.items],
        "numbers": game.numbers,
    }
    if arguments.json:
        print_json(result)
    else:
        print_witness(f"The adversary of Theorem {game.theorem}", result)
        say(f"A fresh copy of the algorithm received the same {len(game.items)} items.")
    save(arguments, game.found.files())
    return 1 if result["violations"] else 0


def _algorithm(arguments: Namespace) -> Algorithm:
    if bool(arguments.rule) == bool(arguments.algorithm):
        raise InputError("game takes either --rule or --algorithm")
    if arguments.rule:
        require_game_degree(arguments.max_degree)
        return RuleAlgorithm(arguments.rule, arguments.max_degree)
    if arguments.algorithm == "query-commit":
        return QueryCommit.in_random_order(arguments.seed)
    path, _, name = arguments.algorithm.rpartition(":")
    found = runpy.run_path(path).get(name) if path else None
    algorithm = found() if isinstance(found, type) else found
    if not isinstance(algorithm, Algorithm):
        raise InputError(
            f"{quoted(arguments.algorithm)} is not query-commit or FILE.py:NAME of an Algorithm"
        )
    return algorithm
