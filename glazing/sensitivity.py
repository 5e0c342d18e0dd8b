"""How an error in a gap's Nusselt number reaches the window's resistance, U-value and temperatures."""

from typing import TypeVar

from glazing.basics import Array

Values = TypeVar("Values", float, Array)


def effect_of_nusselt_error(relative_error: Values, radiant_share: Values, across_gap: Values) -> Values:
    """Return the first-order change of a quantity across a gap, when the gap's Nu is off by `relative_error`.

    Only the heat that the gas carries depends on Nu. `across_gap` sets the unit of the answer: the gap's temperature
    difference gives kelvin, and its share of the window's resistance gives the relative change of U.
    """
    return relative_error * (1 - radiant_share) * across_gap
