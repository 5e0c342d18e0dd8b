"""What became of a paper's claims."""

from collections import Counter
from collections.abc import Iterator

from workflows.show.console import count
from workflows.show.topics.topic import Shown, Topic
from workflows.tables.vocabulary import Finding


class Claims(Topic):
    def answer(self) -> Iterator[str]:
        if claims := self.stored.claims.rows():
            words = Counter(row.verdict.replace(Finding.HOLDS_ONLY_IF, "true only under a premise") for row in claims)
            listed = ", ".join(f"{number} {verdict}" for verdict, number in words.most_common())
            yield f"Of {count(len(claims), 'claim')} in {claims[0].source}: {listed}."

    def findings(self) -> Iterator[str]:
        for row in self.stored.claims.rows():
            if row.verdict in (Finding.HOLDS_ONLY_IF, Finding.CONTRADICTED, Finding.MISPRINT):
                printed = f"'{row.printed}'" if isinstance(row.printed, str) else f"{row.printed:g}"
                yield f"{row.quantity}: printed {printed}, computed {row.computed:.3g}; {row.verdict}. {row.note}"

    def tables(self) -> Iterator[Shown]:
        columns = "quantity printed computed computed_uncertainty tolerance verdict note"
        yield Shown(self.stored.claims, "Claims", columns)
