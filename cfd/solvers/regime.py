"""The kinds of flow."""

from enum import StrEnum


class Regime(StrEnum):
    """The kind of flow that a simulation found."""

    CONDUCTION = "conduction"
    SINGLE_CELL = "single-cell"
    MULTICELLULAR = "multicellular"
    UNSTEADY = "unsteady"
    TURBULENT = "turbulent"
