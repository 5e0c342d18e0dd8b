"""SHGC and transmittances for a batch of units, beside pywincalc."""

from __future__ import annotations

import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from benchmarks.measuring import best_time, report
from correlations import solar_ratings
from glazing import Gap, InputError, Solid, Window, read_glass

COUNT, PEER_SAMPLE = 1000, 20
ROOT = Path(__file__).parents[1]
#: The project's invented pane, and real products where they are at hand.
FILES = [ROOT / "examples/tutorial/low-e.dat", *sorted((ROOT.parent / "shared/data/glass/more").glob("*.json"))]
Unit = list[tuple[Path, bool]]


def _pywincalc(unit: Unit, window: Window) -> list[float]:
    import pywincalc as peer

    layers = []
    for (path, flipped), solid in zip(unit, window.solids, strict=True):
        parse = peer.parse_json_file if path.suffix == ".json" else peer.parse_optics_file
        layer = peer.convert_to_solid_layer(parse(str(path)))
        layer.optical_data.flipped = layer.thermal_data.flipped = flipped
        assert abs(layer.thermal_data.thickness_meters - solid.thickness) < 1e-6
        layers.append(layer)
    gaps = [peer.Layers.gap(gap.width) for gap in window.gaps]
    system = peer.GlazingSystem(layers, gaps, environment=peer.nfrc_shgc_environments())
    bands = (system.optical_method_results(name).system_results for name in ("SOLAR", "PHOTOPIC"))
    return [system.shgc(), *(band.front.transmittance.direct_hemispherical for band in bands)]


def solar() -> None:
    random, panes = np.random.default_rng(1), dict[tuple[Path, bool], Solid]()
    for path in (path for path in FILES if "checker" not in path.name):
        try:
            panes |= {(path, flipped): read_glass(path, flipped)[0] for flipped in (False, True)}
        except InputError:
            continue
    kinds = list(panes)
    units = [[kinds[index] for index in random.integers(len(kinds), size=random.integers(1, 4))] for _ in range(COUNT)]
    windows = [
        Window(tuple(panes[kind] for kind in unit), tuple(Gap(random.integers(6, 21) / 1e3) for _ in unit[1:]))
        for unit in units
    ]
    ours = best_time(lambda: solar_ratings(windows))
    if not find_spec("pywincalc"):
        print(f"{COUNT:,} units rated in {ours:.3g} s; pywincalc is not installed")
        return
    start = time.perf_counter()
    values = [_pywincalc(unit, window) for unit, window in zip(units[:PEER_SAMPLE], windows, strict=False)]
    theirs = (time.perf_counter() - start) * COUNT / PEER_SAMPLE
    worst = np.abs(np.transpose(solar_ratings(windows[:PEER_SAMPLE])) - values).max(axis=0)
    print(
        f"    pywincalc: {theirs:.3g} s, scaled from {PEER_SAMPLE} units; SHGC, solar and visible differ by"
        f" {worst.round(5)}"
    )
    report(f"{COUNT:,} units of {len(kinds) // 2} products, {ours:.3g} s", theirs / ours, 300)
