"""Read a study file and all that it names, so that bad input is found before any job starts."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from cfd import Section
from cfd.cases import Method
from glazing import Frame, InputError
from glazing.readers import idf
from glazing.readers.text import HASH_COMMENTS, decode, read_bytes
from workflows.study import extras, sealing, sweeps
from workflows.study.cases import CavityCase, Profile, Reference, SectionCase, Study, Swept, WindowCase
from workflows.study.cavities import cavity_case
from workflows.study.document import parse_yaml
from workflows.study.files import Files
from workflows.study.keys import Keys
from workflows.study.parts import FrameKeys
from workflows.study.section_keys import SectionKeys
from workflows.study.sheets import read_table
from workflows.study.study_keys import CavityKeys, PaperKeys, ReferenceKeys, StudyKeys
from workflows.study.values import at, require_known
from workflows.study.window_keys import WindowKeys
from workflows.study.windows import window_case, with_uncertainty

PaperReader = Callable[[dict[str, Any]], tuple[PaperKeys, list[CavityCase | WindowCase]]]
MOST_SEASONS = 2_000
MOST_SECTIONS = 1000
RESERVED_NAMES = ("reference", "readme.md", "index.html")


def _folder_name(keys: StudyKeys, stem: str) -> str:
    name = unicodedata.normalize("NFC", stem if keys.name is None else keys.name)
    if keys.name is None:
        name = re.sub(r"[^\w .-]", "_", name).strip(" .-")
    if not re.fullmatch(r"\w([\w .-]{0,78}\w)?", name):
        raise InputError(f"name: {name!r} names a folder, so use up to 80 letters, digits, spaces, dots and hyphens")
    if name.casefold() in RESERVED_NAMES:
        raise InputError(f"name: results/{name} is kept for the project's own use; give the study another name")
    return name


def _size(entry: dict[str, Any], key: str) -> float:
    """Return an entry's height or width in m. A sweep or a slip counts as the largest, and is checked later."""
    try:
        return float(np.clip(WindowKeys.KEYS[key].value.read(entry.get(key, 1.0)), 0.01, 30))
    except InputError:
        return 30.0


class _Reader:
    def __init__(self, path: Path, keys: StudyKeys, files: Files) -> None:
        self.path, self.keys, self.files = path, keys, files
        self.ids: dict[str, str] = {}
        self.made_up: dict[str, str] = {}
        self.warnings: list[str] = []
        self._sections: dict[str, SectionCase] = {}
        self._frame = cache(self._frame_of)
        self.correlation_files = tuple(str(files.locate(name).resolve()) for name in keys.correlations)
        self.catalogue = extras.load_catalogue(self.correlation_files, keys.encoding, files.notes)

    def table(self, name: str, keys: type[Keys]) -> list[Any]:
        return read_table(self.files.locate(name), keys, self.files.notes, self.keys.encoding, self.keys.decimal_mark)

    def _entries(self, kind: str, given: Any, keys: type[Keys]) -> Iterator[tuple[str, Any]]:
        entries: list[tuple[str, Any]] = []
        for number, entry in enumerate([] if given is None else given if isinstance(given, list) else [given], 1):
            if isinstance(entry, str) and kind == "windows" and entry.lower().endswith(idf.SUFFIXES):
                entry = {"idf": entry}
            elif isinstance(entry, str) and kind == "sections":
                entry = {"file": entry}
            place = getattr(entry, "place", f"{self.path}, {kind} entry {number}")
            if isinstance(entry, str):
                entries += [(row.place, row) for row in self.table(entry, keys)]
            elif isinstance(entry, dict):
                entries.append((place, entry))
            else:
                raise InputError(f"{place}: expected keys and values, or the path of a table")
        models = [entry["idf"] for _, entry in entries if isinstance(entry.get("idf"), str)]
        self.files.model_names = list(dict.fromkeys([*self.files.model_names, *models]))
        for place, entry in entries:
            if kind == "windows" and isinstance(entry.get("idf"), str) and "construction" not in entry:
                for name, id_ in self.files.usable_constructions(
                    entry["idf"], *(_size(entry, key) for key in ("height_m", "width_m"))
                ).items():
                    yield (
                        place,
                        {**entry, "construction": name, "id": f"{entry['id']}-{name}" if "id" in entry else id_},
                    )
            else:
                yield place, entry

    def _swept(self, kind: str, given: Any, keys: type[Keys]) -> Iterator[tuple[str, Any, Swept]]:
        """Yield each case's place, keys and swept values."""
        for place, entry in self._entries(kind, given, keys):
            place += f" ({entry['id']})" if isinstance(entry.get("id"), str) else ""
            with at(place):
                combinations = sweeps.expand(entry, keys, sweeps.MAX_CASES - len(self.ids))
                if kind == "sections" and len(combinations) + len(self.ids) > MOST_SECTIONS:
                    raise InputError(f"that would pass the limit of {MOST_SECTIONS:,} sections in a study")
                checked = [(place, keys.read(case), swept) for case, swept in combinations]
            yield from checked

    def _expanded(self, kind: str, given: Any, keys: type[Keys]) -> Iterator[tuple[str, Any, Swept, Method, str]]:
        """Yield each case's place, keys, swept values, method, and what the model adds to its id."""
        for place, valid, swept in self._swept(kind, given, keys):
            method = Method.of(self.keys, valid)
            if (valid.model or self.keys.model) == "both":
                for model in ("laminar", "rans"):
                    yield place, valid, swept, replace(method, model=model), f"-{model}"
            else:
                yield place, valid, swept, method, ""

    def _claim(self, id_: str, place: str, made_up: bool) -> str:
        if made_up:
            stem = id_
            copy = 1
            while id_ in self.ids:
                copy = max(copy + 1, len(self.ids) + 1)
                id_ = f"{stem}-{copy}"
        elif id_ in self.ids:
            raise InputError(f"duplicate id {id_!r}: it is also used at {self.ids[id_]}")
        self.ids[id_] = place
        return id_

    def _profiles(self, series: str) -> tuple[Profile, ...]:
        if (keys := self.keys.measured_profiles) is None:
            return ()
        folder = next((self.files.folder / name for name in keys.folder if (self.files.folder / name).is_dir()), None)
        if folder is None and len(keys.folder) == 1:
            raise InputError(f"measured_profiles: there is no folder {self.files.folder / keys.folder[0]}")
        files = extras.profile_files(folder, series) if folder else []
        for file in files:
            self.files.locate(os.path.relpath(file, self.files.folder))
        return tuple(
            extras.read_profile(file, (keys.leave_out_mm or {}).get(file.name, []), self.keys.encoding)
            for file in files
        )

    def cavities(self, given: Any) -> Iterator[CavityCase]:
        for place, keys, swept, method, tail in self._expanded("cavities", given, CavityKeys):
            if keys.id is None:
                named = ("rayleigh", "aspect_ratio", "gap_mm", "height_m")
                swept = {name: getattr(keys, name) for name in named if getattr(keys, name) is not None} | swept
            id_ = f"{keys.id or ''}{sweeps.suffix(swept)}{tail}"
            with at(place):
                id_ = self._claim(id_ if keys.id else id_[1:], place, keys.id is None)
                if swept:
                    self.made_up[id_] = keys.id or ""
                case = cavity_case(id_, keys, method, self.catalogue)
                yield replace(case, profiles=self._profiles(keys.profiles)) if keys.profiles else case

    def sections(self, given: Any) -> Iterator[SectionCase]:
        for place, keys, swept in self._swept("sections", given, SectionKeys):
            from workflows.study.sections import section_case  # late, as it brings the mesher

            stem = keys.id or ("" if "file" in swept else Path(keys.file or "section").stem)
            with at(place):
                id_ = self._claim(f"{stem}{sweeps.suffix(swept)}".removeprefix("-" * (not stem)), place, not keys.id)
                case = self._sections[id_] = section_case(id_, keys, self.files, self.keys.resolution)
            self.files.notes += [f"{stem or id_}: {note}" for note in case.assumptions]
            self.warnings += [f"{place}: {warning}" for warning in case.warnings]
            yield replace(case, swept=swept)

    def _frame_of(self, id_: str, material: Any) -> Frame:
        from workflows.study.sections import frame_of

        if id_ not in self._sections:
            raise InputError(f"frame: there is no section {id_!r}; the study has {', '.join(self._sections) or 'none'}")
        with at("frame"):
            frame, note = frame_of(self._sections[id_], self.keys.resolution, material)
        self.files.notes.append(note)
        return frame

    def windows(self, given: Any) -> Iterator[WindowCase]:
        for place, keys, swept, method, tail in self._expanded("windows", given, WindowKeys):
            stem = keys.id or ("build_up" not in swept and keys.build_up) or keys.construction or "window"
            with at(place):
                id_ = self._claim(f"{stem}{sweeps.suffix(swept)}{tail}", place, keys.id is None)
                if isinstance(keys.frame, FrameKeys):
                    keys.frame = self._frame(keys.frame.section, keys.frame.material)
                case = window_case(id_, keys, method, self.catalogue, self.files)
                case = with_uncertainty(case, self.keys.uncertainty) if keys.uncertainty is None else case
                subject = keys.build_up or keys.idf or keys.id or id_
                self.files.notes += [f"{subject}: {note}" for note in case.assumptions]
                self.warnings += [f"{place}: {warning}" for warning in case.warnings]
                if swept or not (keys.id or keys.build_up or keys.construction):
                    self.made_up[id_] = keys.id or keys.construction or ""
                if self.keys.cfd and case.cfd:
                    Section(replace(case.window, sealing=None), 0, 0, **asdict(method))
            # Entries without an id may share a stem, but are not one sweep.
            series = stem + tail if keys.id else f"{stem}{tail} ({place.rsplit(', ', 1)[-1]})"
            yield replace(case, series=series, swept=swept) if swept else case

    def adopt(self, case: CavityCase | WindowCase, place: str) -> CavityCase | WindowCase:
        """Return a case that a paper has built, with the study's method."""
        if self.keys.model == "both":
            raise InputError("an audit needs one simulation of each case, so it cannot take model: both")
        self._claim(case.id, place, made_up=False)
        method = Method.of(self.keys)
        if isinstance(case, CavityCase):
            return replace(case, cavity=replace(case.cavity, **asdict(method)))
        if case.swept:
            self.made_up[case.id] = ""
        if case.krol_correlation:
            require_known(case.krol_correlation, self.catalogue)
        known, case = len(case.assumptions), with_uncertainty(case, self.keys.uncertainty)
        self.files.notes += case.assumptions[known:]
        return replace(case, method=method)

    def check_bulging(self, windows: tuple[WindowCase, ...]) -> None:
        for index, refusal, warnings in sealing.checked(windows):
            id_ = windows[index].id
            place = self.ids[id_] + (f", as {id_}" if windows[index].swept else "")
            if refusal:
                raise InputError(f"{place}: {refusal}")
            self.warnings += [f"{place}: {warning}" for warning in warnings]

    def references(self, cavities: tuple[CavityCase, ...], windows: tuple[WindowCase, ...]) -> Iterator[Reference]:
        by_id = {case.id: case.cavity for case in cavities}
        window_ids = {case.id for case in windows}
        for name in self.keys.references:
            for row in self.table(name, ReferenceKeys):
                with at(row.place):
                    yield extras.reference(Path(name).stem, ReferenceKeys.read(row), by_id, window_ids)


def _without_empty_keys(document: Any) -> Any:
    """Return a study without the keys that have nothing after them. A misspelt one stays, and is refused."""
    if not isinstance(document, dict):
        return document
    return {key: value for key, value in document.items() if value is not None or key not in StudyKeys.KEYS}


def _read_document(path: Path, notes: list[str], data: bytes | None = None) -> tuple[str, StudyKeys]:
    """Return a study file's text and keys. One that is not UTF-8 is read in the encoding that it names itself."""
    data = data or read_bytes(path)
    named = re.search(rb"(?m)^encoding *: *[\"']?([\w-]+)", data)
    text = decode(data, path, named[1].decode() if named else None, notes, None if named else HASH_COMMENTS)
    document = parse_yaml(text, path)
    with at(str(path)):
        return text, StudyKeys.read(_without_empty_keys({} if document is None else document))


def study_name(path: Path, stem: str) -> str:
    keys = _read_document(path, [])[1]
    with at(str(path)):
        return _folder_name(keys, stem)


def read_study(path: Path, stem: str, folder: Path, read_paper: PaperReader, data: bytes | None = None) -> Study:
    """Return the study in a file, with every case built and checked.

    `stem` is its name unless it gives one, and `folder` is where the files that it names lie. With `data`, the study
    is those bytes, and `path` only names it in messages.
    """
    notes: list[str] = []
    text, keys = _read_document(path, notes, data)
    files = Files(folder, keys.encoding, notes)
    with at(str(path)):
        name = _folder_name(keys, stem)
        reader = _Reader(path, keys, files)
        if unknown := [item for item in keys.gap_correlations if item not in (*reader.catalogue, "all")]:
            raise InputError(f"gap_correlations: unknown correlation {unknown[0]!r}; `panebench list` shows them")
    sections = tuple(reader.sections(keys.sections))
    with at(f"{path}, paper"):
        paper, its_cases = read_paper(keys.paper) if keys.paper is not None else (None, [])
        its_cases = [reader.adopt(case, f"{path}, paper") for case in its_cases]
    cavities = (*(case for case in its_cases if isinstance(case, CavityCase)), *reader.cavities(keys.cavities))
    windows = (*(case for case in its_cases if isinstance(case, WindowCase)), *reader.windows(keys.windows))
    if not (cavities or windows or sections or paper):
        reasons = "".join(f"\n  passed over: {reason}" for reason in files.passed_over[:10])
        raise InputError(f"{path}: the study has no cavities and no windows, and no sections{reasons}")
    if sum(bool(case.season) for case in windows) > MOST_SEASONS:
        raise InputError(f"{path}: over {MOST_SEASONS:,} windows have weather, and each writes 1 MB; split the study")
    reader.check_bulging(windows)
    references = tuple(reader.references(cavities, windows))
    users = [item for item in reader.catalogue if item not in extras.CATALOGUE]
    chosen = [key for key, item in reader.catalogue.items() if item.geometry == "cavity"]
    built: dict[str, Any] = {
        "name": name,
        "cavities": cavities,
        "windows": windows,
        "sections": sections,
        "gap_correlations": tuple(
            dict.fromkeys(chosen if "all" in keys.gap_correlations else [*keys.gap_correlations, *users])
        ),
        "references": references,
        "paper": paper.as_dict() if paper else None,
    }
    return Study(
        **keys.shared_with(Study) | built,
        correlation_files=reader.correlation_files,
        assumptions=tuple(dict.fromkeys([*(paper.assumptions() if paper else []), *notes])),
        text=text,
        files=files.digests,
        passed_over=tuple(dict.fromkeys(files.passed_over)),
        made_up=reader.made_up,
        warnings=tuple(dict.fromkeys(reader.warnings)),
        paths=tuple(files.paths if data else [str(path.resolve()), *files.paths]),
    )
