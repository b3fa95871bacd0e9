"""The checker's front door."""

from verifier.checker.census import check_census_certificate
from verifier.checker.claims import Verdict, require_known_format
from verifier.checker.fields import Fields, Json
from verifier.checker.run import check_run_certificate


def verify(certificate: Json) -> Verdict:
    """Raise InputError if the certificate is malformed, and FalseClaim if it is invalid."""
    fields = Fields(certificate)
    require_known_format(fields)
    checks = {"run": check_run_certificate, "census": check_census_certificate}
    return checks[fields.choice("kind", *checks)](fields)
