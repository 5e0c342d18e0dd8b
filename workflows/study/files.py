"""The files that a study names. Each is found, hashed and parsed once, in the study's encoding."""

from __future__ import annotations

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from glazing import BuildUp, InputError, Solid, Window, read_glass
from glazing.readers import energyplus
from glazing.readers.text import read_bytes
from glazing.weather import Weather

#: Before the name of a typical year that pvlib installs.
PVLIB = "pvlib:"


class Files:
    def __init__(self, folder: Path, encoding: str | None, notes: list[str]) -> None:
        self.folder, self.encoding = folder, encoding
        #: What had to be assumed, and the constructions that cannot be modelled.
        self.notes, self.passed_over = notes, list[str]()
        #: The SHA-256 of each file, by its name as typed.
        self.digests: dict[str, str] = {}
        self.paths: list[str] = []
        #: Every EnergyPlus file of the study. Each lends its materials to the others.
        self.model_names: list[str] = []
        self.locate, self.glass = cache(self._locate), cache(self._glass)
        self._model, self.windows = cache(self._read_model), cache(self._windows)
        self._records, self.weather = cache(self._read_records), cache(self._weather)

    def _locate(self, name: str) -> Path:
        path = self.folder / name.replace("\\", "/")
        self.digests[name] = hashlib.sha256(read_bytes(path)).hexdigest()
        self.paths.append(str(path.resolve()))
        return path

    def _glass(self, name: str, **given: Any) -> Solid:
        solid, assumed = read_glass(self.locate(name), False, self.encoding, given)
        self.notes += assumed
        return solid

    def _read_records(self, name: str) -> tuple[Path, Any]:
        from glazing.readers.weather_files import read_records  # late, as it brings pvlib

        if name.startswith(PVLIB):
            import pvlib

            years = {path.name: path for path in (Path(pvlib.__file__).parent / "data").glob("*TY*")}
            if (path := years.get(name.removeprefix(PVLIB))) is None:
                raise InputError(f"pvlib has no such year; choose from {', '.join(PVLIB + n for n in sorted(years))}")
            self.digests[name] = hashlib.sha256(read_bytes(path)).hexdigest()
        else:
            path = self.locate(name)
        return path, read_records(path, self.notes)

    def _weather(self, name: str, season: str | None) -> tuple[Weather, list[str], list[str]]:
        from glazing.readers.weather import season_of

        path, records = self._records(name)
        return season_of(records, season, path)

    def _read_model(self, name: str) -> energyplus.Model:
        return energyplus.Model(self.locate(name), self.encoding, self.notes)

    def _windows(self, name: str) -> dict[str, BuildUp | InputError]:
        return self._model(name).windows([self._model(other) for other in self.model_names if other != name])

    def construction(self, name: str, construction: str) -> BuildUp:
        return energyplus.pick(self.windows(name), construction, self.locate(name))[1]

    def usable_constructions(self, name: str, height: float, width: float) -> dict[str, str]:
        """Return a file's constructions that can be modelled at this size, each with an id that no other file's has."""
        windows = dict(self.windows(name))
        for construction, layers in windows.items():
            try:
                if isinstance(layers, BuildUp):
                    Window(layers.solids, layers.gaps, height=height, width=width)
            except InputError as error:
                windows[construction] = InputError(f"{name}, construction {construction!r}: {error}")
        self.passed_over += [str(window) for window in windows.values() if isinstance(window, InputError)]
        others = [other for other in self.model_names if other != name]
        shared = {
            construction
            for other in others
            for construction, window in self.windows(other).items()
            if isinstance(window, BuildUp)
        }
        prefix = name if any(Path(other).stem == Path(name).stem for other in others) else Path(name).stem
        return {
            construction: f"{prefix}-{construction}" if construction in shared else construction
            for construction, window in windows.items()
            if isinstance(window, BuildUp)
        }
