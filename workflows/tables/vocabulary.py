"""The words that the tables' columns hold."""

from enum import StrEnum


class Status(StrEnum):
    """How a row's model ended. A simulation's own are among them."""

    OK = "ok"
    UNCONVERGED = "unconverged"
    FAILED = "failed"
    NOT_RUN = "not-run"
    NOT_APPLICABLE = "not-applicable"
    UNKNOWN = "unknown"

    @property
    def is_problem(self) -> bool:
        """True if a run that has such a row exits with 1."""
        return self in (Status.FAILED, Status.UNCONVERGED)


class WindowModel(StrEnum):
    """What solved a window: a 1-D model, or the simulation."""

    ISO = "iso15099"
    EN = "en673"
    KROL = "krol"
    HART = "hart"
    REDUCED_SLAT = "reduced-slat"
    CFD = "cfd"


#: The models that only a window with an open layer has.
SHADE_MODELS = WindowModel.HART, WindowModel.REDUCED_SLAT
#: The standards, with their names in a sentence. Each is also the name of its gap correlation.
STANDARDS = {WindowModel.ISO: "ISO 15099", WindowModel.EN: "EN 673"}
EDITIONS = "ISO 15099 is that of 2003, and EN 673 and EN 410 those of 2011. EN 673:2024 is not implemented."


class Adequacy(StrEnum):
    """Whether a model is good to the tolerance. docs/evidence.md gives the rule."""

    HOLDS = "holds"
    FAILS = "fails"
    UNDECIDED = "undecided"


class RefereeKind(StrEnum):
    """What a model is set against."""

    CFD = "cfd"
    MAP = "map"
    REFERENCE = "reference"


class Verdict(StrEnum):
    """Whether a difference from the simulation can be seen at all, whatever its size."""

    DIFFERS = "differs"
    WITHIN_ERROR = "within-error"
    CFD_WEAKER = "cfd-weaker"
    CFD_UNTESTED = "cfd-untested"
    OTHER_CONDITIONS = "other-conditions"


class Finding(StrEnum):
    """What became of a paper's claim. docs/papers.md gives the rules."""

    REPRODUCED = "reproduced"
    HOLDS_ONLY_IF = "holds-only-if"
    MISPRINT = "misprint"
    CONTRADICTED = "contradicted"
    INCONCLUSIVE = "inconclusive"
    UNTESTABLE = "untestable"
