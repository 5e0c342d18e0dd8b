"""A paper's own tables and figures, as one more topic of its study."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from workflows import papers
from workflows.show.topics import topics
from workflows.show.topics.topic import Shown, Topic
from workflows.tables.stored import Stored

if TYPE_CHECKING:
    from workflows.show.figures.style import Drawings


class Paper(Topic):
    def tables(self) -> Iterator[Shown]:
        if (paper := self.stored.manifest.paper) and papers.tables(paper["name"]):
            for name, heading in getattr(papers.module(paper["name"], "kinds"), "SHOWN", {}).items():
                yield Shown(getattr(self.stored, name), heading)

    def draw(self) -> Drawings:
        if paper := self.stored.manifest.paper:
            papers.tables(paper["name"])  # declares them, so that they can be read
            yield from (
                one._replace(prominent=True) for one in papers.module(paper["name"], "figures").draw(self.stored)
            )


def all_topics(stored: Stored) -> list[Topic]:
    claims, *others = topics(stored)
    return [claims, Paper(stored), *others]


def drawings(stored: Stored) -> Drawings:
    for topic in all_topics(stored):
        yield from topic.draw()
