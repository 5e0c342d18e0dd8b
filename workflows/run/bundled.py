"""Finding and loading studies, bundled or the user's."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from pathlib import Path, PurePath
from typing import Any

from glazing import InputError
from workflows import papers
from workflows.study.cases import Study

DEFAULT = ("krol", "cavities")
#: `full` leaves these out.
LONG = ("bowed", "left-out", "map", "three-d", "trial-cavities", "trial-windows", "two-d")


@cache
def files() -> dict[str, Path]:
    """Return the bundled studies, by name."""
    plain = {path.stem: path for path in (Path(__file__).parents[1] / "studies").glob("*.yaml")}
    return dict(sorted((plain | {name: folder / "study.yaml" for name, folder in papers.folders().items()}).items()))


def names() -> list[str]:
    return list(files())


def study_paths(targets: list[str]) -> list[Path]:
    """Return the files behind study names, paths and `full`. No target means the default studies."""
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
    from workflows.study import load

    return load.study_name(path, _stem(path))


def load_study(path: Path) -> Study:
    from workflows.study import load

    # The package's folder is no place for a user's files.
    return load.read_study(path, _stem(path), Path() if path in files().values() else path.parent, papers.read_paper)


def _plain(value: Any) -> Any:
    """Return a notebook's value as YAML can hold it."""
    if hasattr(value, "columns"):
        return [_plain(row.dropna().to_dict()) for _, row in value.astype(object).iterrows()]
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(item) for item in value]
    if isinstance(value, str | PurePath):
        return str(value)
    if value is None or isinstance(value, int | float):
        return value
    raise InputError(f"a study holds text, numbers, lists and mappings, but not a {type(value).__name__}")


def study_from_keys(keys: Mapping[str, Any]) -> Study:
    """Return the study that a file with these keys, in the current folder, would be."""
    import yaml

    from workflows.study import load

    data = yaml.safe_dump(_plain(keys), sort_keys=False, encoding="utf-8", allow_unicode=True)
    return load.read_study(Path("the study"), "study", Path(), papers.read_paper, data)
