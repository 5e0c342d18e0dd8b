"""What a paper needs from a study: its methods in a paragraph, their references, and its main table."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from workflows.show.console import count, number, with_margin
from workflows.show.names import names
from workflows.show.topics.verdict import on_standards
from workflows.tables.files import CITABLE_FILES
from workflows.tables.stored import Stored
from workflows.tables.vocabulary import CFD, EN, ISO, MODEL_TITLES, Judged, RefereeKind, Status

MOST_ROWS = 200
#: Only what was seen in print is given, so most entries have a note and no title.
_SOURCES = {
    ISO: "ISO 15099:2003",
    EN: "EN 673:2011",
    "iso10077": "ISO 10077-2:2012",
    "celik2008": "Celik et al. 2008, J. Fluids Eng. 130:078001",
    "asme20": "ASME V&V 20",
    "elsherbiny1982": "ElSherbiny, Raithby and Hollands 1982, J. Heat Transfer 104:96",
    "robinson1954": "Robinson and Powlitch 1954, Housing Research Paper 32",
    "gum": "JCGM 100:2008",
    "fipy": "FiPy, by the National Institute of Standards and Technology",
}
_FLOW_MODELS = {
    "laminar": "as 2-D laminar flow",
    "rans": "by a low-Reynolds k-ε model in 2-D",
    "3d": "as resolved 3-D flow",
}
_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "±": r"$\pm$",
    "°": r"$^\circ$",
}
_LATEX |= {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "·": r"$\cdot$", "[": "{[}", "*": "{*}"}
_LATEX |= {letter: f"\\{letter}" for letter in "&%$#_{}"}
_POWERS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")


class Citable(NamedTuple):
    methods: str
    bibtex: str
    markdown: str
    latex: str

    def files(self) -> dict[str, str]:
        return dict(zip(CITABLE_FILES, self, strict=True))


def _latex(text: str) -> str:
    escaped = text.translate(str.maketrans(_LATEX))
    return re.sub("[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"$^{{{power[0].translate(_POWERS)}}}$", escaped)


def _simulations(stored: Stored) -> list[str]:
    believed = {row.id: row for row in reversed(stored.solvers.rows())}.values()
    runs = [row for row in (*believed, *stored.even_gaps.rows()) if row.status == Status.OK]
    if not runs:
        return []
    flows = Counter(_FLOW_MODELS.get(row.model, "by conduction alone") for row in runs)
    sentences = [
        f"The Boussinesq equations were solved in {count(len(runs), 'simulation')} at {stored.manifest.resolution}"
        f" resolution: {', '.join(f'{number} {flow}' for flow, number in flows.most_common())}.",
        "Each has a numerical 95 % uncertainty from three runs, after Celik et al. [celik2008].",
    ]
    if by_fipy := len(stored.solvers.where(solver="fipy", status=Status.OK)):
        sentences.append(f"FiPy [fipy] solved {count(by_fipy, 'case')}.")
    return sentences


def _real_units(stored: Stored) -> Iterator[str]:
    standard = stored.windows.where(model=ISO)
    if bulging := len(standard.having("centre_surface_c")):
        yield (
            f"In {count(bulging, 'window')} the panes bulged as simply supported linear plates, and each gap was taken"
            " at its mean width."
        )
    if len(uncertain := standard.having("propagation")):
        sampled = len(uncertain.where(propagation="monte-carlo"))
        also = f", and for {sampled:,} of them by Monte Carlo" if sampled else ""
        yield f"The inputs' uncertainty was propagated for {count(len(uncertain), 'window')} by the GUM [gum]{also}."
    if len(stored.references.having("explained")):
        yield "A reference U counts as explained within its joint uncertainty with the inputs and the referee [asme20]."


def _methods(stored: Stored) -> str:
    manifest, judged = stored.manifest, on_standards(stored)
    sentences = [f"The study was run with panebench {manifest.versions.get('panebench', '')} [panebench]."]
    if manifest.counts.windows:
        used = dict.fromkeys(stored.windows.where(status=Status.OK)["model"])
        models = [MODEL_TITLES[name] + f" [{name}]" * (name in _SOURCES) for name in used if name != CFD]
        sentences.append(f"The U of {count(manifest.counts.windows, 'window')} was computed by {', '.join(models)}.")
    if manifest.counts.cavities:
        sentences.append(
            f"For {count(manifest.counts.cavities, 'cavity', 'cavities')}, Nu was computed by"
            f" {count(len(manifest.correlations), 'correlation')}, among them those of ISO 15099 [{ISO}] and EN 673"
            f" [{EN}]."
        )
    if len(stored.edges):
        sentences.append("The edges were solved by conduction after ISO 10077-2 [iso10077]; no measurement backs them.")
    if len(stored.seasons):
        sentences.append(
            "Each hour of a season was solved as a steady state at the centre of the glass, with the weather and the"
            " sun's irradiance by pvlib; the hours' margins were added in full."
        )
    if manifest.counts.sections:
        sentences.append(
            f"Conduction in {count(manifest.counts.sections, 'frame section')} was solved by quadratic finite elements"
            f" on three meshes, with the cavity rules of ISO 10077-2 [iso10077] and ISO 15099 [{ISO}]."
        )
    if flows := len(stored.sections.where(model=CFD, status=Status.OK)):
        sentences.append(
            f"For {flows:,} of them, steady 2-D Boussinesq flow and grey radiation in the sealed chambers were solved"
            " together with the solids; no measurement backs that."
        )
    sentences += [*_simulations(stored), *_real_units(stored)]
    if len(judged.where(judged=Judged.GAP_MODEL)):
        sentences.append(
            "Each model's U was set against the same model, in its own conditions, with each gap's true mean Nu."
        )
    if by_map := set(judged.where(referee=RefereeKind.MAP)["id"]):
        sentences.append(
            f"For {count(len(by_map), 'case')} a true Nu was interpolated in panebench's map of simulations."
        )
    if len(judged):
        sentences.append(
            f"A model holds where its error plus the referee's 95 % margin is within {manifest.tolerance_pct:g} %,"
            " fails"
            " where its error less that margin is beyond it, and is otherwise undecided."
        )
    if len(judged.having("confirmed_to_pct")):
        sentences.append(
            "How closely measurements [elsherbiny1982] [robinson1954] confirm the referee was estimated after ASME"
            " V&V 20"
            " [asme20], and is no part of the margin."
        )
    if manifest.problems:
        sentences.append(f"{count(len(manifest.problems), 'case')} failed or did not converge.")
    return " ".join(sentences) + "\n"


def _bibtex(stored: Stored, methods: str) -> str:
    sources = _SOURCES | {"panebench": f"panebench, version {stored.manifest.versions.get('panebench', 'unknown')}"}
    cited = dict.fromkeys(re.findall(r"\[(\w+)\]", methods))
    return "\n".join(f"@misc{{{key},\n  key = {{{key}}},\n  note = {{{_latex(sources[key])}}}\n}}\n" for key in cited)


def _main_table(stored: Stored) -> list[list[str]]:
    """Return the verdicts as cells, with the heading first."""
    judged = on_standards(stored)
    heading = ["Case", "Model", "Judged", "Value", "Referee", "Error, %", f"At {stored.manifest.tolerance_pct:g} %"]
    cells = [[*heading, "Confirmed to, %", "Error in its weather, %"]]
    for row in judged.take(slice(MOST_ROWS)).rows():
        cells.append(
            [
                names(stored).case(row.id),
                MODEL_TITLES[row.model] + (", own conditions" if row.own_conditions else ""),
                f"{row.quantity}, {row.judged}" if row.judged else row.quantity,
                number(row.value, ".3f"),
                f"{row.truth:.3f} ({row.referee})" if row.referee else "-",
                with_margin(row.referee_error_pct, row.margin_pct),
                row.adequacy + (", out of range" if row.in_range is False else ""),
                number(row.confirmed_to_pct, ".1f"),
                number(row.error_here_pct, "+z.1f"),
            ]
        )
    if len(judged) > MOST_ROWS:
        cells.append([f"{len(judged) - MOST_ROWS:,} more are in the CSV files", *[""] * (len(cells[0]) - 1)])
    return cells


def citable(stored: Stored) -> Citable:
    methods, cells = _methods(stored), _main_table(stored)
    marked = [[re.sub(r"([\\|*_`<>\[\]$&~])", r"\\\1", cell) for cell in row] for row in cells]
    marked.insert(1, ["---"] * len(cells[0]))
    heading, *body = (" & ".join(map(_latex, row)) + r" \\" for row in cells)
    latex = [
        rf"\begin{{tabular}}{{{'l' * len(cells[0])}}}",
        r"\hline",
        heading,
        r"\hline",
        *body,
        r"\hline",
        r"\end{tabular}",
    ]
    markdown = "".join(f"| {' | '.join(row)} |\n" for row in marked)
    return Citable(methods, _bibtex(stored, methods), markdown, "\n".join(latex) + "\n")
