"""panebench from Python: run a study, open its results, and ask about one window, frame or gap.

The keys and their units are those of a study file. `glazing`, `correlations` and `cfd` are the libraries beneath.
"""

from __future__ import annotations

from collections.abc import Mapping
from importlib.metadata import version
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from glazing import InputError
from glazing.basics import require_kind

if TYPE_CHECKING:
    from cfd.cases import Resolution
    from workflows.cli.notebook import Results
    from workflows.show.answers.record import Answer

__all__ = ["InputError", "load", "ranges", "run", "section", "snakefile", "window"]
__version__ = version("panebench")


def run(study: str | Path | Mapping[str, Any], results: str | Path = "results", cores: int | None = None) -> Results:
    """Run a study, or bring its results up to date, and return them.

    It shows its progress. After an interruption the same call carries on, and finished simulations are kept.

    Parameters
    ----------
    study
        A study file, the name of a bundled study, or a dict with a study file's keys.
    results
        The folder for the results and their cache.
    cores
        How many to use. None: all.

    Returns
    -------
    Results
        As `load` gives them. A case that failed is a row with its status, and a warning.
    """
    from workflows.cli import notebook

    require_kind("study", study, str, PathLike, Mapping)
    require_kind("results", results, str, PathLike)
    return notebook.run(study, results, cores)


def load(folder: str | Path) -> Results:
    """Open a study's stored results, such as `results/cavities`, in any released format.

    Returns
    -------
    Results
        Each table is an attribute, such as `windows`, and a pandas DataFrame. `table(name)` gives the same. `answer`
        has the report's first sentences, and `figures` its matplotlib figures by name.
    """
    from workflows.cli import notebook

    require_kind("folder", folder, str, PathLike)
    return notebook.Results(Path(folder).expanduser())


def window(
    build_up: str | None = None,
    *,
    cfd: bool = False,
    resolution: Resolution = "standard",
    tolerance_pct: float = 5.0,
    **keys: Any,
) -> Answer:
    """Solve one window by every model, and judge each one's gap model against the tolerance.

    Parameters
    ----------
    build_up
        The layers from outdoors, such as `4-16Ar-4LE`. Without it, give `solids` and `gaps`, or `idf` and
        `construction`.
    cfd, resolution
        With `cfd` the whole section is simulated, and so are its gaps where the map cannot decide.
    tolerance_pct
        A model holds if its U is surely within this of the truth.
    **keys
        Any other key of a study's window, such as `tilt_deg=30`, `outdoor_c=0` or `spacer="warm-edge"`.

    Returns
    -------
    Answer
        The keys of `panebench window --json` as attributes: ISO 15099's `u_value` in W/(m² K), its `error_pct`,
        `margin_pct` and `adequacy`, and the same for the others in `models`.
    """
    from workflows.cli.window import ask
    from workflows.study.study_keys import StudyKeys
    from workflows.study.windows import window_from_keys

    case = window_from_keys({"build_up": build_up, **keys})
    effort = StudyKeys.read({"resolution": resolution or "standard", "cfd": cfd})
    return ask(case, effort.resolution if effort.cfd else None, tolerance_pct)


def section(
    file: str | Path | None = None,
    *,
    cfd: bool = False,
    resolution: Resolution = "standard",
    tolerance_pct: float = 5.0,
    figure: str | Path | None = None,
    vtu: str | Path | None = None,
    **keys: Any,
) -> Answer:
    """Solve one frame's section by the cavity rules of ISO 10077-2 and ISO 15099, and set them against its flow.

    Parameters
    ----------
    file
        A DXF drawing, THERM's `.thmx` or `.thmz`, or a study, from which `id` picks a section. Without it, give
        `regions`.
    cfd, resolution
        With `cfd` the flow in the sealed chambers is simulated. The resolution sets every model's meshes.
    tolerance_pct
        For each rule's `adequacy`.
    figure, vtu
        Where to write its picture, and its fields.
    **keys
        Any other key of a study's section, such as `materials={"profile": "pvc"}` or `position="jamb"`.

    Returns
    -------
    Answer
        The keys of `panebench section --json` as attributes: ISO 10077-2's `l2d_w_mk`, `u_frame`, `error_pct` and
        `cavities`, and the same for every model in `models`.
    """
    from workflows.cli.section import ask, case_of
    from workflows.study.study_keys import StudyKeys

    for name, path in (("file", file), ("figure", figure), ("vtu", vtu)):
        require_kind(name, path, str, PathLike, type(None))
    effort = StudyKeys.read({"resolution": resolution, "cfd": cfd})
    case = case_of(file, keys, effort.resolution)
    return ask(case, effort.resolution, effort.cfd, tolerance_pct, {"figure": figure, "vtu": vtu})


def ranges(subject: str | Path | None = None, *, tolerance_pct: float | None = None, **keys: Any) -> Answer:
    """Say which correlations apply to a gap, and judge each one's Nu by the map.

    Parameters
    ----------
    subject
        A build-up or a study. Without it, the keys are a cavity's.
    tolerance_pct
        A correlation holds if its Nu is surely within this of the truth. None: the study's, or 5.
    **keys
        A cavity's, such as `rayleigh=2e4, aspect_ratio=40`; or, with a build-up, a window's.

    Returns
    -------
    Answer
        The keys of `panebench ranges --json` as attributes: `cases` with the map's answers, and `ranges` with a row for
        each gap and correlation. A single gap's keys, such as `map_nusselt`, also stand at the top.
    """
    from workflows.cli.ranges import ask

    require_kind("the subject", "" if subject is None else subject, str, PathLike)
    return ask(subject, keys, tolerance_pct)


def snakefile() -> str:
    """Return the path of the workflow's Snakefile, for a `module` in your own."""
    import workflows

    return str(Path(workflows.__file__).parent / "rules" / "main.smk")
