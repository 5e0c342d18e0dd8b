"""The words that the tables' `status` and `verdict` columns hold."""

from typing import Final

from cfd import results


class Status(results.Status):
    NOT_RUN: Final = "not-run"
    NOT_APPLICABLE: Final = "not-applicable"
    UNKNOWN: Final = "unknown"
    #: A run that has one of these exits with 1.
    PROBLEMS: Final = (results.Status.FAILED, results.Status.UNCONVERGED)


class Verdict:
    """On a 1-D value, against the CFD. docs/evidence.md gives the rules."""

    DIFFERS: Final = "differs"
    WITHIN_ERROR: Final = "within-error"
    CFD_WEAKER: Final = "cfd-weaker"
    CFD_UNTESTED: Final = "cfd-untested"
    OTHER_CONDITIONS: Final = "other-conditions"
    CFD_IN_DOUBT: Final = (CFD_WEAKER, CFD_UNTESTED)


class Finding:
    """On a paper's claim. docs/papers.md gives the rules."""

    REPRODUCED: Final = "reproduced"
    HOLDS_ONLY_IF: Final = "holds-only-if"
    MISPRINT: Final = "misprint"
    CONTRADICTED: Final = "contradicted"
    INCONCLUSIVE: Final = "inconclusive"
    UNTESTABLE: Final = "untestable"
