"""What there is to say of a study, topic by topic. The terminal, the report and notebooks all show these."""

from __future__ import annotations

from workflows.show.topics.cavities import Cavities, Checks
from workflows.show.topics.claims import Claims
from workflows.show.topics.dew import Dew
from workflows.show.topics.edges import Edges
from workflows.show.topics.maps import Map
from workflows.show.topics.real_units import Budget, Bulging, Measurements
from workflows.show.topics.seasons import Seasons
from workflows.show.topics.sections import Sections
from workflows.show.topics.simulations import Simulations
from workflows.show.topics.sun import Sun
from workflows.show.topics.topic import Topic
from workflows.show.topics.verdict import Verdict
from workflows.show.topics.windows import Shutters, Sweeps, Windows
from workflows.show.units import SI, Units
from workflows.tables.stored import Stored

#: In the order in which they are shown.
TOPICS = (
    Claims,
    Measurements,
    Seasons,
    Verdict,
    Map,
    Windows,
    Budget,
    Bulging,
    Shutters,
    Sun,
    Edges,
    Sections,
    Dew,
    Sweeps,
    Cavities,
    Checks,
    Simulations,
)


def topics(stored: Stored, units: Units = SI) -> list[Topic]:
    return [topic(stored, units) for topic in TOPICS]


def answer(stored: Stored, units: Units = SI) -> list[str]:
    """Return the sentences that a study's report opens with."""
    return [sentence for topic in topics(stored, units) for sentence in topic.answer()]


def findings(stored: Stored, units: Units = SI) -> list[str]:
    """Return the sentences that follow the answer."""
    return [sentence for topic in topics(stored, units) for sentence in topic.findings()]
