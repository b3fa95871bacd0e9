from argparse import Namespace
from collections import Counter
from dataclasses import asdict, replace
from pathlib import Path

from verifier.checker.bound import UnknownEncoding, read_bound
from verifier.checker.census import read_census
from verifier.checker.claims import Verdict
from verifier.checker.fields import Fields, Json
from verifier.checker.verify import verify
from verifier.cli.common import folder_of, json_from, print_json, workers
from verifier.core.errors import FalseClaim, InputError, MatchproofError, Undecided
from verifier.report.terminal import say, warn

_STATUS = {0: "verified", 1: "invalid", 2: "malformed", 3: "undecided"}


def main(arguments: Namespace) -> int:
    results = [_verify(path, arguments) for path in _certificates(arguments.paths)]
    counts = Counter(result["status"] for result in results)
    if arguments.json:
        print_json({"ok": set(counts) == {"verified"}, "certificates": results})
    elif len(results) > 1:
        on_record = sum(bool(result.get("on_record")) for result in results)
        summary = ", ".join(f"{count} {status}" for status, count in counts.items())
        say(summary + f"; {on_record} with parts taken on record" * bool(on_record))
    return min((code for code in (1, 2, 3) if _STATUS[code] in counts), default=0)


def _certificates(paths: list[str]) -> list[str]:
    found = []
    for path in paths:
        if Path(path).is_dir():
            inside = sorted(map(str, Path(path).rglob("*.json")))
            if not inside:
                raise InputError(f"{path} holds no certificate")
            found += inside
        elif path == "-" or Path(path).exists():
            found.append(path)
        else:
            raise InputError(f"{path} does not exist")
    return found


def _verify(path: str, arguments: Namespace) -> Json:
    try:
        certificate = json_from(path)
        try:
            verdict = verify(certificate, folder_of(path))
        except UnknownEncoding:
            verdict = _prove_afresh(certificate, arguments)
        if arguments.deep and verdict.kind == "census":
            verdict = _repeat(certificate, verdict, arguments)
    except (MatchproofError, OSError) as error:
        status = _STATUS[getattr(error, "exit_code", 2)]
        warn(f"{status}: {path}: {error}")
        return {"path": path, "status": status, "reason": str(error)}
    if not arguments.json:
        say(f"verified: {path}\n  claim: {verdict.claim}")
        for line in verdict.established:
            say(f"  established: {line}")
        for line in verdict.on_record:
            say(f"  taken on record: {line}")
    return {"path": path, "status": "verified"} | asdict(verdict)


def _repeat(certificate: Json, verdict: Verdict, arguments: Namespace) -> Verdict:
    from verifier.engines.search import repeat_census

    census = read_census(Fields(certificate))
    if not census.is_exhaustive:
        raise Undecided("a census of given graphs cannot be repeated without them")
    with workers(arguments) as runner:
        repeat_census(census, runner)
    repeated = "a fresh search gave the same counts and no violation (this trusts the kernel)"
    return replace(verdict, established=[*verdict.established, repeated], on_record=[])


def _prove_afresh(certificate: Json, arguments: Namespace) -> Verdict:
    from verifier.engines.sat import Refutation, decide

    question = read_bound(Fields(certificate)).question
    with workers(arguments) as runner:
        if not isinstance(decide(question, runner), Refutation):
            raise FalseClaim(f"proving it afresh finds a {question.describe()}")
    established = [
        "this release does not have the proof's encoding, so the proof file was not read",
        "the claim was encoded and proved afresh, and the new LRAT proof was checked",
    ]
    return Verdict(certificate["kind"], f"there is no {question.describe()}", established)
