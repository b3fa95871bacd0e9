"""The parser, from the tables in commands.py and flags.py."""

import argparse
import textwrap
from typing import Any, NoReturn

from verifier import __version__
from verifier.cli.commands import COMMANDS, Command
from verifier.cli.flags import FILE_NAMES, FLAGS, READING
from verifier.core.errors import InputError
from verifier.core.rules import RULES
from verifier.report.terminal import line_width, warn

_EPILOG = """example:
  matchproof prove --rule karp-sipser --max-degree 4

Each command has its own --help. The exit code is 0 if the work is done or the
claim is true, 1 if it is false, 2 for bad input, and 3 if it is undecided."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _Help(argparse.RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=line_width())

    def _split_lines(self, text: str, width: int) -> list[str]:
        return textwrap.wrap(text, width, break_on_hyphens=False)  # so that no rule's name is cut


class _Once(argparse.Action):
    """The last value of a repeated flag counts, but not in silence."""

    def __call__(self, _: Any, namespace: Any, value: Any, flag: Any = None) -> None:
        given = vars(namespace).setdefault("given", {})
        if given.setdefault(self.dest, value) != value:
            warn(f"{flag} is given more than once; only the last counts")
        setattr(namespace, self.dest, value)


def parser(for_completion: bool = False) -> argparse.ArgumentParser:
    top = _Parser(
        prog="matchproof",
        description="Worst cases of greedy matching rules, with certificates.",
        epilog=_EPILOG,
        formatter_class=_Help,
        allow_abbrev=False,
    )
    top.add_argument("--version", action="version", version=f"matchproof {__version__}")
    commands = top.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, command in COMMANDS.items():
        sub = commands.add_parser(
            name,
            help=command.summary,
            description=f"{command.summary[0].upper()}{command.summary[1:]}.",
            epilog=f"example:\n  matchproof {name} {command.example}",
            formatter_class=_Help,
            allow_abbrev=False,
        )
        sub.register("action", None, _Once)
        _add_flags(sub, command, for_completion)
    return top


def _add_flags(sub: argparse.ArgumentParser, command: Command, for_completion: bool) -> None:
    required, optional = command.required.split(), command.optional.split()
    reading = sub.add_argument_group("reading a graph (default: as the file shows)")
    for flag in (*required, *optional):
        options = dict(FLAGS[flag])
        if flag in command.helps:
            options["help"] = command.helps[flag]
        if flag.startswith("-"):
            names = ["-o", flag] if flag == "--output" else [flag.removesuffix("*")]
            options["required"] = flag in required
        else:
            names = [options.pop("dest", flag)]
        action = (reading if flag in READING else sub).add_argument(*names, **options)
        if for_completion:
            _suggest(action, flag)
    if "--jobs" not in optional:
        # Every command accepts it, so that a script can pass it to all.
        sub.add_argument("--jobs", type=FLAGS["--jobs"]["type"], help=argparse.SUPPRESS)


def _suggest(action: argparse.Action, flag: str) -> None:
    import shtab

    if flag in FILE_NAMES:
        action.complete = shtab.FILE  # type: ignore[attr-defined]
    elif flag.startswith("--rule"):
        action.choices = list(RULES)
    elif flag == "name":
        from verifier.families.constructions import CONSTRUCTIONS

        action.choices = list(CONSTRUCTIONS)
