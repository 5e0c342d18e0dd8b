"""The studies that ship with the package."""

from pathlib import Path

from glazing import InputError

FOLDER = Path(__file__).parents[1] / "studies"
DEFAULT = ("krol", "cavities")


def names() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.yaml"))


def study_paths(targets: list[str]) -> list[Path]:
    """The files behind study names, paths and `full`. No target means the default studies."""
    paths: list[Path] = []
    for target in targets or DEFAULT:
        if target == "full":
            paths += [FOLDER / f"{name}.yaml" for name in names() if name != "map"]
        elif target in names():
            paths.append(FOLDER / f"{target}.yaml")
        elif Path(target).suffix or Path(target).is_file():
            paths.append(Path(target))
        else:
            raise InputError(f"{target!r} is neither a study file nor one of: {', '.join(names())}, full")
    return list({path.resolve(): path for path in paths}.values())
