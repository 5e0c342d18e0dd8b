"""Finding and loading studies, bundled or the user's."""

from __future__ import annotations

from functools import cache
from pathlib import Path

from glazing import InputError
from workflows import papers
from workflows.inputs.model import Study

DEFAULT = ("krol", "cavities")
#: `full` leaves these out.
LONG = ("map", "three-d", "two-d")


@cache
def files() -> dict[str, Path]:
    """The bundled studies, by name."""
    own = {path.stem: path for path in Path(__file__).parent.glob("*.yaml")}
    return dict(sorted((own | {name: folder / "study.yaml" for name, folder in papers.folders().items()}).items()))


def names() -> list[str]:
    return list(files())


def study_paths(targets: list[str]) -> list[Path]:
    """The files behind study names, paths and `full`. No target means the default studies."""
    paths: list[Path] = []
    for target in targets or DEFAULT:
        if target == "full":
            paths += [path for name, path in files().items() if name not in LONG]
        elif target in files():
            paths.append(files()[target])
        elif Path(target).suffix or Path(target).is_file():
            paths.append(Path(target))
        else:
            raise InputError(f"{target!r} is neither a study file nor one of: {', '.join(names())}, full")
    return list({path.resolve(): path for path in paths}.values())


def _stem(path: Path) -> str:
    return next((name for name, file in files().items() if file == path), path.stem)


def study_name(path: Path) -> str:
    from workflows.inputs import load

    return load.study_name(path, _stem(path))


def load_study(path: Path) -> Study:
    from workflows.inputs import load

    # The package's folder is no place for a user's files.
    return load.read_study(path, _stem(path), Path() if path in files().values() else path.parent, papers.read_inputs)
