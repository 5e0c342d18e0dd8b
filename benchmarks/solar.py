"""SHGC and transmittances for a batch of units, beside pywincalc."""

from __future__ import annotations

import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from benchmarks.measuring import best_time, report
from correlations import solar_ratings
from glazing import Gap, Window, read_glass

COUNT, PEER_SAMPLE = 1000, 20
ROOT = Path(__file__).parents[1]
PRODUCTS = ROOT.parent / "shared/data/glass/more"
#: The real products that pywincalc can read, where they are at hand. It finds the invented pane's spectrum too coarse.
FILES = sorted([*PRODUCTS.glob("igsdb_*.json"), *PRODUCTS.glob("nfrc_*.json")])
INVENTED = ROOT / "examples/tutorial/low-e.dat"
Unit = list[tuple[Path, bool]]


def _pywincalc(unit: Unit, window: Window) -> list[float]:
    import pywincalc as peer

    layers = []
    for (path, _), solid in zip(unit, window.solids, strict=True):
        layer = peer.convert_to_solid_layer(peer.parse_json_file(str(path)))
        assert abs(layer.thermal_data.thickness_meters - solid.thickness) < 1e-6
        layers.append(layer)
    gaps = [peer.Layers.gap(gap.width) for gap in window.gaps]
    system = peer.GlazingSystem(layers, gaps, environment=peer.nfrc_shgc_environments())
    for index, (_, flipped) in enumerate(unit):
        if flipped:
            system.flip_layer(index, True)
    bands = (system.optical_method_results(name).system_results for name in ("SOLAR", "PHOTOPIC"))
    return [system.shgc(), *(band.front.transmittance.direct_hemispherical for band in bands)]


def solar() -> None:
    random = np.random.default_rng(1)
    panes = {(path, flipped): read_glass(path, flipped)[0] for path in FILES or [INVENTED] for flipped in (False, True)}
    kinds = list(panes)
    units = [[kinds[index] for index in random.integers(len(kinds), size=random.integers(1, 4))] for _ in range(COUNT)]
    windows = [
        Window(tuple(panes[kind] for kind in unit), tuple(Gap(random.integers(6, 21) / 1e3) for _ in unit[1:]))
        for unit in units
    ]
    ours = best_time(lambda: solar_ratings(windows))
    if not (FILES and find_spec("pywincalc")):
        print(f"{COUNT:,} units rated in {ours:.3g} s; pywincalc or the real products are absent")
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
