"""Window constructions from EnergyPlus models. Blank fields take the defaults of its data dictionary."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from glazing.basics import InputError, require_kind
from glazing.gases import Gas, Species
from glazing.layers import GLASS_EMISSIVITY, Gap, Slab, Solid, Window
from glazing.readers import glass_spectra, idf
from glazing.readers.buildup import BuildUp
from glazing.readers.energyplus_shades import READERS, Shading, placed
from glazing.readers.idf import Item, read_items
from glazing.spectra import Averages, Spectrum

DEFAULT_CONDUCTIVITY = 0.9


def _custom_gas(material: Item) -> Species:
    conductivity, viscosity, heat_capacity = (
        (
            material.number(f"{name}_coefficient_a"),
            *(material.number(f"{name}_coefficient_{power}", 0) for power in "bc"),
        )
        for name in idf.GAS_PROPERTIES
    )
    return Species(material.name, conductivity, viscosity, heat_capacity, material.number("molecular_weight"))  # type: ignore[arg-type]


def _optics(material: Item, spectra: Mapping[str, Item], coated: bool) -> Spectrum | Averages | str:
    """Return a glazing's optical data, or the reason that it has none."""
    kind = material.fields.get("optical_data_type", "SpectralAverage")
    if kind.lower() == "spectral":
        name = material.fields.get("window_glass_spectral_data_set_name", "")
        if (data := spectra.get(name.lower())) is None:
            return f"its spectral data set {name!r} is not defined"
        rows = [(f"point {at // 4 + 1}", list(data.spectrum[at : at + 4])) for at in range(0, len(data.spectrum), 4)]
        return glass_spectra.from_rows(rows, "microns", coated)
    if kind.lower() != "spectralaverage":
        return f"its optical data are of type {kind}, which is not read"
    try:
        solar, visible = (
            [material.number(name) for name in band if name in material.fields or band is idf.SOLAR]
            for band in (idf.SOLAR, idf.VISIBLE)
        )
        return Averages.of(solar, visible if len(visible) == 3 else None, coated)
    except InputError as error:
        return str(error)


def _glazing(material: Item, is_slab: bool, spectra: Mapping[str, Item], notes: list[str]) -> Solid:
    number = material.number
    if "conductivity" not in material.fields:
        notes.append(f"{material.name} gives no conductivity, so EnergyPlus's {DEFAULT_CONDUCTIVITY} W/(m K) is used")
    if number(idf.DIRT, 1) != 1:
        notes.append(f"{material.name} is taken as clean, without its dirt correction")
    sides = ("", "") if is_slab else ("front_side_", "back_side_")
    front, back = (number(f"{side}infrared_hemispherical_emissivity", GLASS_EMISSIVITY) for side in sides)
    transmittance = number("infrared_transmittance_at_normal_incidence", 0)
    solid = Solid(number("thickness"), number("conductivity", DEFAULT_CONDUCTIVITY), (front, back), transmittance)
    if material.fields.get("solar_diffusing", "").lower() == "yes":
        return replace(solid, optics=glass_spectra.SCATTERS)
    if not is_slab:
        return replace(solid, optics=_optics(material, spectra, solid.is_coated))

    def slab(band: str) -> Slab:
        return Slab(number(f"{band}_index_of_refraction"), number(f"{band}_extinction_coefficient"))

    has_visible = {"visible_index_of_refraction", "visible_extinction_coefficient"} <= material.fields.keys()
    return replace(solid, slab=slab("solar"), visible_slab=slab("visible") if has_visible else None)


def _layer(material: Item, spectra: Mapping[str, Item], notes: list[str]) -> Solid | Gap | Shading:
    kind = material.kind.lower().removeprefix("windowmaterial:")
    number = material.number
    if kind == "gas":
        name = material.fields.get("gas_type", "")
        return Gap(number("thickness"), Gas.of(_custom_gas(material) if name.lower() == "custom" else name))
    if kind == "gasmixture":
        shares: dict[str, float] = {}
        if (count := number("number_of_gases_in_mixture")) not in (1, 2, 3, 4):
            raise InputError(f"the number of gases is {count:g}, but must be 1 to 4")
        for index in range(1, int(count) + 1):
            name = material.fields.get(f"gas_{index}_type", "")
            shares[name] = shares.get(name, 0) + number(f"gas_{index}_fraction")
        # Fractions are rounded, as in three times 0.333.
        total = sum(shares.values()) if abs(sum(shares.values()) - 1) < 0.0101 else 1
        return Gap(number("thickness"), Gas.of({name: share / total for name, share in shares.items()}))
    if kind in READERS:
        return READERS[kind](material)
    if kind not in ("glazing", "glazing:refractionextinctionmethod"):
        raise InputError("only glazing, gas gaps, shades, blinds and screens can be modelled")
    return _glazing(material, kind != "glazing", spectra, notes)


class Model:
    """An EnergyPlus model's materials and constructions, parsed once."""

    def __init__(self, path: Path, encoding: str | None, notes: list[str]) -> None:
        self.path = path
        self.constructions = list[Item]()
        self.materials: dict[str, list[Item]] = {}
        self.spectra: dict[str, Item] = {}
        #: A sentence for each kind of object that bears on its windows, and is not read.
        self.unread: dict[str, str] = {}
        for item in read_items(path, encoding, notes):
            if item.kind.lower() == idf.SPECTRAL_DATA:
                if self.spectra.setdefault(item.name.lower(), item).spectrum != item.spectrum:
                    raise InputError(f"{path}: the spectral data set {item.name!r} is defined in two ways")
            elif effect := idf.UNREAD.get(item.kind.lower()):
                self.unread.setdefault(item.kind.lower(), f"{item.kind} ({item.place}) is not read: {effect}")
            elif item.kind.lower().startswith("construction"):
                self.constructions.append(item)
            else:
                self.materials.setdefault(item.name.lower(), []).append(item)

    def _definitions(self, name: str, others: Sequence[Model]) -> list[Item]:
        """Return the materials of this name: the file's own, or else those of the other files."""
        return self.materials.get(name.lower()) or [
            i for other in others for i in other.materials.get(name.lower(), [])
        ]

    def _is_window(self, construction: Item, others: Sequence[Model]) -> bool:
        """Return whether a construction may be a window. One whose layers are all undefined may."""
        if (kind := construction.kind.lower()) != "construction":
            return kind.startswith(("construction:window", "construction:complexfenestration"))
        kinds = [item.kind.lower() for name in construction.fields.values() for item in self._definitions(name, others)]
        return not kinds or any(kind.startswith("window") for kind in kinds)

    def _build(self, construction: Item, others: Sequence[Model]) -> BuildUp:
        if construction.kind.lower() != "construction":
            raise InputError(f"a {construction.kind} cannot be modelled")
        names = list(construction.fields.values())
        layers = []
        notes = list(self.unread.values())
        if not names:
            raise InputError("it has no layers")
        for name in names:
            if not (definitions := self._definitions(name, others)):
                raise InputError(f"layer {name!r} is not defined; list the file that holds it beside this one")
            if twin := next((item for item in definitions if item.fields != definitions[0].fields), None):
                raise InputError(
                    f"layer {name!r} is defined in two ways, at {definitions[0].place} and at {twin.place}"
                )
            try:
                layer = _layer(definitions[0], ChainMap(self.spectra, *(other.spectra for other in others)), notes)
            except InputError as error:
                raise InputError(f"layer {name!r} ({definitions[0].kind}, {definitions[0].place}): {error}") from None
            layers.append((layer, f"{definitions[0].name} ({definitions[0].place})"))
        built = placed(layers)
        for position, (part, source) in enumerate(built):
            if isinstance(part, Gap) != bool(position % 2) or (isinstance(part, Gap) and position == len(built) - 1):
                raise InputError(
                    f"layer {source} is out of turn: glazing and gas must alternate, with glazing outermost"
                )
        solids = tuple(part for part, _ in built if isinstance(part, Solid))
        gaps = tuple(part for part, _ in built if isinstance(part, Gap))
        if any(solid.is_open for solid in solids):
            Window(solids, gaps, height=30, width=30)  # so that a layer that fits no window is passed over
        return BuildUp(solids, gaps, tuple(dict.fromkeys(notes)), tuple(source for _, source in built))

    def windows(self, others: Sequence[Model] = ()) -> dict[str, BuildUp | InputError]:
        """Return each window construction by its name, or why it cannot be modelled. Walls are left out."""
        by_name: dict[str, tuple[Item, BuildUp | InputError]] = {}
        for item in (item for item in self.constructions if self._is_window(item, others)):
            first = by_name.get(item.name.lower(), (item,))[0]
            try:
                if first.fields != item.fields:
                    raise InputError(f"its name is also used at {first.place}")
                by_name[item.name.lower()] = first, self._build(item, others)
            except InputError as error:
                by_name[item.name.lower()] = first, InputError(f"{item.place}, construction {item.name!r}: {error}")
        return {item.name: window for item, window in by_name.values()}


def pick(windows: dict[str, BuildUp | InputError], name: str, path: Path) -> tuple[str, BuildUp]:
    """Return the construction of this name, in any letter case, with the name as the file spells it."""
    for spelt, window in windows.items():
        if spelt.lower() == " ".join(name.lower().split()):
            if isinstance(window, InputError):
                raise InputError(f"{path}: {window}")
            return spelt, window
    raise InputError(f"{path}: it has no window construction named {name!r}")


def read_idf(
    path: str | Path,
    names: list[str] | None = None,
    encoding: str | None = None,
    materials: Sequence[str | Path] = (),
    passed_over: list[str] | None = None,
) -> dict[str, BuildUp]:
    """Read the window constructions of an EnergyPlus model.

    Parameters
    ----------
    path
        An IDF or epJSON file.
    names
        The constructions to read. None: every one that is not a wall.
    encoding
        The code page, if a file is not Unicode.
    materials
        Further files, for the layers that this one does not define.
    passed_over
        A list that receives the reason for each construction that cannot be modelled, such as one with upright slats.
        Without it, such a construction raises `InputError`.

    Returns
    -------
    dict
        The layers of each construction in SI, from outdoors, by its name.
    """
    require_kind("path", path, str, PathLike)
    model, *others = (Model(Path(file), encoding, []) for file in (path, *materials))
    windows = model.windows(others)
    if passed_over is not None and names is None:
        passed_over += [str(window) for window in windows.values() if isinstance(window, InputError)]
        return {name: window for name, window in windows.items() if isinstance(window, BuildUp)}
    if not windows:
        raise InputError(f"{path}: it has no window constructions")
    return dict(pick(windows, name, Path(path)) for name in (windows if names is None else names))
