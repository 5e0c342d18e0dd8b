"""10,000 varied stacks by ISO 15099, beside pywincalc."""

from __future__ import annotations

import csv
import resource
import tempfile
import time
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measuring import PANEBENCH, best_time, command_time, report
from correlations import solve_windows
from glazing import ZERO_CELSIUS, Window, parse_build_up
from glazing.gases import ISO_15099_GASES

COUNT, PEER_SAMPLE = 10_000, 500
HEADER = "id", "build_up", "height_m", "tilt_deg", "outdoor_c", "wind_m_s"


def rows() -> list[tuple[str, str, float, float, float, float]]:
    random = np.random.default_rng(1)
    made = []
    for index in range(COUNT):
        parts = [f"{random.integers(3, 9)}"]
        for _ in range(random.integers(1, 4)):
            parts += [
                f"{random.integers(6, 25)}{random.choice(['', 'Ar', 'Kr'])}",
                f"{random.integers(3, 9)}{random.choice(['', 'LE', 'K'])}",
            ]
        height, outdoor, wind = random.uniform([0.5, -30, 1], [2, 10, 8]).round(2).tolist()
        made.append((f"w{index}", "-".join(parts), height, float(random.choice([90, 90, 90, 45, 20])), outdoor, wind))
    return made


def _systems(windows: list[Window]) -> Iterator[Any]:
    import pywincalc as peer

    standard = peer.load_standard()
    spectrum = [peer.WavelengthData(microns, 0.8, 0.08, 0.08) for microns in (0.3, 2.5)]
    model = peer.BoundaryConditionsCoefficientModelType.CALCULATED_H
    for window in windows:
        solids = [
            peer.ProductDataOpticalAndThermal(
                peer.ProductDataOpticalNBand(
                    peer.MaterialType.MONOLITHIC, s.thickness, spectrum, peer.CoatedSide.NEITHER, 0, 0, *s.emissivity
                ),
                peer.ProductDataThermal(s.conductivity, s.thickness),
            )
            for s in window.solids
        ]
        gases = [getattr(peer.PredefinedGasType, gas.name.upper()) for gas in ISO_15099_GASES]
        gaps = [
            peer.Layers.gap(
                gap.width, peer.create_gas([[x, gas] for x, gas in zip(gap.gas.fractions, gases, strict=True) if x])
            )
            for gap in window.gaps
        ]
        sky = window.sky or window.outdoor
        outside = peer.Environment(
            window.outdoor, 101325, 0, model, sky, 1, window.wind, peer.AirHorizontalDirection.WINDWARD
        )
        weather = peer.Environments(outside, peer.Environment(window.indoor, 101325, 0, model, window.indoor, 1))
        yield peer.GlazingSystem(
            solids, gaps, standard, height_meters=window.height, tilt_degrees=window.tilt_deg, environment=weather
        )


def by_pywincalc(windows: list[Window]) -> list[float]:
    return [system.u() for system in _systems(windows)]


def losses_by_pywincalc(windows: list[Window]) -> list[float]:
    """Return each heat flux, from the drop in temperature across the innermost pane."""
    from pywincalc import TarcogSystemType

    faces = (system.layer_temperatures(TarcogSystemType.U) for system in _systems(windows))
    panes = (window.solids[-1] for window in windows)
    return [(t[-1] - t[-2]) * pane.conductivity / pane.thickness for t, pane in zip(faces, panes, strict=True)]


def _study_time(table: list[tuple[str, str, float, float, float, float]]) -> float:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with (folder / "stacks.csv").open("w", newline="") as file:
            csv.writer(file).writerows([HEADER, *table])
        (folder / "stacks.yaml").write_text("cfd: false\nwindows: stacks.csv\n")
        return command_time([*PANEBENCH, "run", "stacks.yaml", "--until", "tables"], folder, 1)


def stacks() -> None:
    table = rows()
    windows = [
        Window(parse_build_up(text).solids, parse_build_up(text).gaps, height, tilt, outdoor + ZERO_CELSIUS, wind=wind)
        for _, text, height, tilt, outdoor, wind in table
    ]
    has_peer = find_spec("pywincalc")
    values = []
    times = []
    # In turn, and the best of three for each, because a shared machine's speed drifts.
    for _ in range(3):
        ours = (best_time(lambda: solve_windows(windows), 1), _study_time(table))
        start = time.perf_counter()
        if has_peer:
            values = by_pywincalc(windows[:PEER_SAMPLE])
        times.append((*ours, (time.perf_counter() - start) * COUNT / PEER_SAMPLE))
    solver, whole, theirs = np.min(times, axis=0)
    if not has_peer:
        print(f"10,000 stacks: solver {solver:.3g} s, study {whole:.3g} s; pywincalc is not installed")
        return
    worst = np.abs(solve_windows(windows[:PEER_SAMPLE]).u_value / values - 1).max()
    print(
        f"    pywincalc: {theirs:.3g} s, scaled from {PEER_SAMPLE} stacks, on which U agrees within {100 * worst:.2g} %"
    )
    report(f"10,000 stacks, solver, {solver:.3g} s", theirs / solver, 300)
    report(f"10,000 stacks, file to tables, {whole:.3g} s", theirs / whole, 50)


def seasons() -> None:
    with tempfile.TemporaryDirectory() as name:
        one = command_time([*PANEBENCH, "window", "4-16Ar-4", "--weather", "pvlib:703165TY.csv"], Path(name))
        report("One window and a year", one, 3, " s", at_most=True)
        (Path(name) / "years.yaml").write_text(
            "cfd: false\nwindows:\n  - build_up: [4-12-4, 4-16Ar-4LE, 4LE-12Ar-4-12Ar-4LE, 4-12-4-12-4]\n"
            '    gap_mm: {from: 8, to: 32, step: 1}\n    weather: "pvlib:703165TY.csv"\n'
        )
        many = command_time([*PANEBENCH, "run", "years.yaml", "--cores", "1"], Path(name), 1)
    report("100 windows and a year, to the report", many, 60, " s", at_most=True)
    report("Their peak memory", resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6, 1, " GB", at_most=True)
