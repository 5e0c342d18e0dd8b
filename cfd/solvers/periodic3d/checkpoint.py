"""Keeping a run on disk, so that it can go on after a kill.

A file holds the latest state and the record of every interval so far. Whatever drives the run starts again from its
beginning, and is handed those records in place of new work until it has caught up.
"""

from __future__ import annotations

import os
import time
import zipfile
from collections import deque
from pathlib import Path

import numpy as np

from cfd.solvers.flow import Flow, Walls
from cfd.solvers.periodic3d.layout import FIELDS, blocked, unblocked
from cfd.solvers.periodic3d.runge_kutta import Record, Simulation
from glazing import Array

SECONDS_BETWEEN_SAVES = 15
_NAMES = "state", "pressure", "cfl_factor", "walls", "means", "numbers"


def _sides(walls: Walls) -> Array:
    return np.concatenate([walls.hot, walls.cold])


class Journal:
    """Runs a simulation's intervals, and keeps them at `path` so that a killed run can go on."""

    def __init__(self, simulation: Simulation, path: Path | None) -> None:
        self.simulation = simulation
        self._path = path
        self._saved_at = time.monotonic()
        self.records: list[Record] = []
        self._stored: deque[tuple[Array, ...]] = deque()
        if path and path.is_file():
            self._load(path)

    def _load(self, path: Path) -> None:
        try:
            with np.load(path) as file:
                state, pressure, cfl_factor, *columns = (file[name] for name in _NAMES)
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return  # a damaged file costs only the time to run again
        simulation = self.simulation
        if state.shape == (FIELDS, *simulation.field(0).shape):
            for field, values in enumerate(state):
                simulation.state[:, :, :, field] = blocked(values, simulation.box.blocks)
            simulation.pressure[:] = blocked(pressure, simulation.box.blocks)
            simulation.cfl_factor = float(cfl_factor)
            self._stored.extend(zip(*columns, strict=True))

    @property
    def is_replaying(self) -> bool:
        return bool(self._stored)

    def run(self, duration: float) -> Record:
        simulation = self.simulation
        if self._stored and not np.allclose(self._stored[0][0], _sides(simulation.walls), rtol=0, atol=1e-6):
            # The driver has taken another course. The state is still a good one to go on from.
            self._stored.clear()
        if self._stored:
            _, vector, (storage, unsteadiness) = self._stored.popleft()
            mean = Flow.at_rest(simulation.box.grid, simulation.physics, simulation.walls).with_vector(vector)
            self.records.append(Record(mean, float(storage), float(unsteadiness)))
        else:
            self.records.append(simulation.run(duration))
            if time.monotonic() - self._saved_at > SECONDS_BETWEEN_SAVES:
                self._save()
        return self.records[-1]

    def _save(self) -> None:
        if self._path is None:
            return
        self._path.parent.mkdir(parents=True, exist_ok=True)
        temporary = self._path.with_suffix(f".{os.getpid()}.npz")
        np.savez(
            temporary,
            # Not in blocks, so that a processor with another vector width can go on from it.
            state=[self.simulation.field(field) for field in range(FIELDS)],
            pressure=unblocked(self.simulation.pressure)[..., : self.simulation.box.cells_span],
            cfl_factor=self.simulation.cfl_factor,
            walls=[_sides(record.mean.walls) for record in self.records],
            means=[record.mean.vector for record in self.records],
            numbers=[record[1:] for record in self.records],
        )
        temporary.replace(self._path)
        self._saved_at = time.monotonic()
