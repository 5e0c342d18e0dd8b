"""What users add to a study from their own files: correlations, reference results and measured profiles."""

from __future__ import annotations

import math
import re
import traceback
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import ModuleType

import numpy as np

from cfd import Cavity
from correlations import CATALOGUE, Correlation
from correlations.nusselt.catalogue import defined_in
from glazing import ZERO_CELSIUS, InputError
from glazing.readers.text import HASH_COMMENTS, parse_number, read_text
from workflows.study.cases import Profile, Reference
from workflows.study.study_keys import ReferenceKeys


def load_catalogue(
    files: Iterable[str | Path], encoding: str | None = None, notes: list[str] | None = None
) -> Mapping[str, Correlation]:
    """Return the built-in correlations and those of the user's Python files, which are run."""
    catalogue = dict(CATALOGUE)
    for file in map(Path, files):
        module = ModuleType("user_correlations")
        source = read_text(file, encoding, [] if notes is None else notes, HASH_COMMENTS)
        module.__file__ = str(file)
        try:
            exec(compile(source, str(file), "exec"), vars(module))
            defined = defined_in(module)
            for item in defined.values():
                if not np.all(item.in_gap([1e3, 1e4, 1e5], 40, 0.71, 90) > 0):
                    raise InputError(f"{item.name} does not give a positive Nu at Ra 1e3, 1e4 and 1e5")
        except Exception as error:  # anything can go wrong in the user's code
            lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)]
            hint = (
                "; its arguments are NumPy arrays"
                if isinstance(error, TypeError) or "truth value" in str(error)
                else ""
            )
            raise InputError(
                f"{file}{f', line {lines[-1]}' if lines else ''}: {type(error).__name__}: {error}{hint}"
            ) from None
        if not defined:
            raise InputError(f"{file}: no function here is decorated with @correlation(...)")
        if taken := sorted((catalogue.keys() | {"cfd"}) & defined.keys()):
            raise InputError(f"{file}: there is already a correlation named {taken[0]!r}")
        catalogue |= defined
    return catalogue


def reference(source: str, keys: ReferenceKeys, cavities: Mapping[str, Cavity], windows: set[str]) -> Reference:
    if keys.u_value is not None and keys.nusselt is None:
        if keys.id not in windows:
            raise InputError(f"a u_value needs the id of one of the study's windows, and {keys.id!r} is none")
        return Reference(source, keys.id, keys.u_value, keys.uncertainty, None)
    if keys.nusselt is None or keys.u_value is not None:
        raise InputError(
            "give one of the columns nusselt and u_value;"
            f" {'both are empty' if keys.nusselt is None else 'both are filled'}"
        )
    if keys.rayleigh is not None and keys.aspect_ratio is not None:
        cavity = Cavity(keys.rayleigh, keys.aspect_ratio, keys.prandtl, keys.tilt_deg)
    elif keys.id and keys.id in cavities and keys.rayleigh is None and keys.aspect_ratio is None:
        cavity = cavities[keys.id]
        groups = sorted(vars(keys).keys() & {"prandtl", "tilt_deg"})
        if other := [
            name for name in groups if not math.isclose(getattr(keys, name), getattr(cavity, name), rel_tol=0.02)
        ]:
            raise InputError(f"its {other[0]} is not that of {keys.id!r}; give its rayleigh and aspect_ratio too")
    else:
        raise InputError("a nusselt needs rayleigh and aspect_ratio, or the id of one of the study's cavities")
    id_ = keys.id or f"ra{cavity.rayleigh:g}-a{cavity.aspect_ratio:g}"
    return Reference(source, id_, keys.nusselt, keys.uncertainty, cavity, keys.lids)


def read_profile(path: Path, leave_out_mm: list[float], encoding: str | None) -> Profile:
    """Read a measured profile.

    In mt_z0_50_lo.dat, at 50 % of the height, x is in mm from the cold wall, and then comes °C (mt) or m/s (mv).
    """
    kind, _, percent, *_ = path.stem.split("_")
    points = []
    for number, line in enumerate(read_text(path, encoding, [], HASH_COMMENTS).split("\n"), 1):
        if cells := line.split("#")[0].split():
            if len(cells) != 2:
                raise InputError(f"{path}, line {number}: expected two numbers, x in mm and the value")
            x, value = (parse_number(cell, f"{path}, line {number}: a value") for cell in cells)
            if x not in leave_out_mm:
                points.append((x / 1e3, value + ZERO_CELSIUS * (kind == "mt")))
    if not points:
        raise InputError(f"{path}: holds no points")
    positions, values = zip(*points, strict=True)
    return Profile("temperature" if kind == "mt" else "velocity", int(percent) / 100, positions, values)


def profile_files(folder: Path, series: str) -> list[Path]:
    files = sorted(path for path in folder.iterdir() if re.fullmatch(rf"m[tv]_z0_\d\d_{series}\.dat", path.name))
    if not files:
        raise InputError(f"{folder} has no files named like mt_z0_50_{series}.dat")
    return files
