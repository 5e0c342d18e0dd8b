"""The words that the tables' columns hold."""

from enum import StrEnum

from correlations.frame_cavities import RULES
from correlations.models import EN_673, ISO_15099, MODELS


class Status(StrEnum):
    """How a row's model ended. A simulation's own are among them."""

    OK = "ok"
    UNCONVERGED = "unconverged"
    FAILED = "failed"
    NOT_RUN = "not-run"
    NOT_APPLICABLE = "not-applicable"
    UNKNOWN = "unknown"


#: A run that has a row with one of these exits with 1.
PROBLEMS = Status.FAILED, Status.UNCONVERGED
#: What solved a window: a 1-D model, or the simulation.
ISO, EN, CFD = ISO_15099.name, EN_673.name, "cfd"
MODEL_TITLES = {name: model.title for name, model in MODELS.items()} | {CFD: "CFD"}
WindowModel = StrEnum("WindowModel", list(MODEL_TITLES))  # type: ignore[misc]
SectionModel = StrEnum("SectionModel", [*RULES, CFD])  # type: ignore[misc]
#: The standards, with their titles. Each is also the name of its gap correlation.
STANDARDS = {name: model.title for name, model in MODELS.items() if model.is_standard}
EDITIONS = "ISO 15099 is that of 2003, and EN 673 and EN 410 those of 2011. EN 673:2024 is not implemented."


class Adequacy(StrEnum):
    """Whether a model is good to the tolerance. docs/evidence.md gives the rule."""

    HOLDS = "holds"
    FAILS = "fails"
    UNDECIDED = "undecided"


class Judged(StrEnum):
    """What a window's verdict is on."""

    GAP_MODEL = "gap model"
    #: Beside an open layer no gap stands alone.
    SECTION = "whole section"
    NOTHING = "nothing"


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
