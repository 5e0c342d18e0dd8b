"""Smirnov, Tyutikov and Zakharov: the cases that its audit needs."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from correlations import Films
from glazing import ZERO_CELSIUS, BuildUp, Gap, Openings, Window, parse_build_up
from glazing.materials import MATERIALS
from workflows.papers.smirnov.inputs import CHAMBER_WIND, USUAL_DIFFERENCE, Inputs
from workflows.study.cases import WindowCase

DIFFERENCES = (10.0, 15.0, 20.0, 30.0, 40.0, 50.0, 60.0)
WINDS = (1.0, 2.0, 3.0, 4.0, 5.0)
INDOOR_SPEEDS = (0.5, 1.0, 2.0)
#: Their formulas are for this arrangement.
THEIRS = "2-outside"
#: The same with slots round the outer screen, and their assumed width.
LEAKING, SLOT_MM = "2-outside-leaking", 3


class Trial(NamedTuple):
    """One arrangement of screens, in one weather."""

    series: str
    difference_k: float
    wind_m_s: float = CHAMBER_WIND
    films: Films = Films()

    @property
    def id(self) -> str:
        tail = "" if self.films.kind == "iso15099" else f"-indoor{self.films.indoor_air_speed or 0:g}"
        return f"{self.series}-dt{self.difference_k:g}-wind{self.wind_m_s:g}{tail}"


def arrangements(inputs: Inputs) -> dict[str, BuildUp]:
    """Return the bare unit, and the unit with one to three screens in each place."""
    unit = parse_build_up(inputs.build_up)
    screen = replace(MATERIALS["screen"], emissivity=(inputs.screen_emissivity,) * 2)
    gap = Gap(inputs.screen_gap_mm / 1e3)
    places = {"outside": 0, "inside": len(unit.solids)} | ({"between": 1} if unit.gaps else {})
    layers = {"none": unit}
    for (place, at), count in itertools.product(places.items(), (1, 2, 3)):
        solids = unit.solids[:at] + (screen,) * count + unit.solids[at:]
        layers[f"{count}-{place}"] = BuildUp(solids, unit.gaps[:at] + (gap,) * count + unit.gaps[at:])
    return layers


def trials(inputs: Inputs) -> Iterator[Trial]:
    choices = [Films(), *(Films("smirnov", indoor_air_speed=speed) for speed in (None, *INDOOR_SPEEDS))]
    differences = sorted({*DIFFERENCES, *inputs.cfd_differences_k})
    for series, films, wind, difference in itertools.product(arrangements(inputs), choices, WINDS, differences):
        if films.kind == "iso15099" or wind in (WINDS[0], CHAMBER_WIND, WINDS[-1]):
            yield Trial(series, difference, wind, films)


def window(inputs: Inputs, layers: BuildUp, trial: Trial) -> Window:
    indoor = inputs.indoor_c + ZERO_CELSIUS
    return Window(
        layers.solids, layers.gaps, inputs.height_m, 90.0, indoor - trial.difference_k, indoor, trial.wind_m_s
    )


def cases(inputs: Inputs) -> Iterator[WindowCase]:
    layers = arrangements(inputs)
    for trial in trials(inputs):
        simulated = inputs.cfd_differences_k if trial.series == THEIRS else [USUAL_DIFFERENCE]
        cfd = trial.difference_k in simulated and trial.films.kind == "iso15099" and trial.wind_m_s == CHAMBER_WIND
        yield WindowCase(trial.id, window(inputs, layers[trial.series], trial), trial.films, cfd=cfd)
    # No model has a rule for two open layers in a row, so only the outer of their two screens leaks.
    screen, *others = layers[THEIRS].solids
    leaking = replace(layers[THEIRS], solids=(replace(screen, openings=Openings(*(SLOT_MM / 1e3,) * 4)), *others))
    for difference in (DIFFERENCES[0], DIFFERENCES[-1]):
        yield WindowCase(Trial(LEAKING, difference).id, window(inputs, leaking, Trial(LEAKING, difference)), cfd=False)
