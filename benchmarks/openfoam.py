"""Cavities for OpenFOAM's Boussinesq solvers, in units of the width and the buoyancy velocity."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from glazing import Array

PRANDTL = 0.71


def installed() -> bool:
    return shutil.which("buoyantBoussinesqSimpleFoam") is not None


@dataclass(frozen=True)
class Case:
    rayleigh: float
    height: float
    cells: tuple[int, int]
    #: The middle cell's size over the wall cell's, across and along.
    grading: tuple[float, float]
    #: Iterations; or with `step`, the time to reach.
    end: float
    samples: int = 50
    step: float | None = None
    turbulent: bool = False
    #: Under-relaxation of velocity, pressure and temperature.
    relaxation: tuple[float, float, float] = (0.3, 0.7, 0.99)
    pressure_solver: str = "GAMG; smoother DIC; relTol 0.1"
    correctors: int = 2
    #: The cells along a periodic span, and its length. One cell is 2-D.
    span: tuple[int, float] = (1, 1.0)

    @property
    def viscosity(self) -> float:
        return float(np.sqrt(PRANDTL / self.rayleigh))

    def widths(self, axis: int) -> Array:
        half = np.geomspace(1, self.grading[axis], self.cells[axis] // 2)
        return np.concatenate([half, half[::-1]]) / (2 * half.sum()) * (1, self.height)[axis]


def _field(units: str, value: str, hot: str, cold: str | None = None, lids: str | None = None) -> str:
    patches = {"hot": hot, "cold": cold or hot, "lids": lids or hot, "defaultFaces": "empty"}
    patches |= dict.fromkeys(("back", "front"), "cyclic")
    boundary = " ".join(f"{name} {{type {kind};}}" for name, kind in patches.items())
    return f"dimensions [{units} 0 0 0]; internalField uniform {value}; boundaryField {{{boundary}}}"


def _first_temperature(case: Case) -> str:
    """Return the initial temperature. In 3-D it is conduction with strong noise, as in our own runs."""
    if case.span[0] == 1:
        return "uniform 0.5"
    x = np.cumsum(case.widths(0)) - case.widths(0) / 2
    noise = np.random.default_rng(0).standard_normal((case.span[0], case.cells[1], case.cells[0]))
    values = (1 - x + 0.15 * np.sin(np.pi * x) * noise).ravel()
    return f"nonuniform List<scalar> {values.size}({' '.join(f'{value:.4f}' for value in values)})"


def _files(case: Case) -> dict[str, tuple[str, str]]:
    """Return the class and the text of each file of an OpenFOAM case."""
    corners = " ".join(
        f"({x} {y} {z})" for z in (0, case.span[1]) for x, y in ((0, 0), (1, 0), (1, case.height), (0, case.height))
    )
    grading = " ".join(f"((0.5 0.5 {ratio}) (0.5 0.5 {1 / ratio}))" for ratio in case.grading)
    patches = {"hot": "(0 4 7 3)", "cold": "(1 2 6 5)", "lids": "(0 1 5 4) (3 7 6 2)"}
    periodic = (
        " back {type cyclic; neighbourPatch front; faces ((0 3 2 1));}"
        " front {type cyclic; neighbourPatch back; faces ((4 5 6 7));}"
    )
    step = case.step or 1
    velocity, pressure, temperature = case.relaxation
    relaxation = (
        f'relaxationFactors {{fields {{p_rgh {pressure};}} equations {{U {velocity}; T {temperature}; "(k|epsilon)"'
        " 0.8;}}"
    )
    fixed = "fixedValue; value uniform"
    dictionaries = {
        "system/blockMeshDict": (
            f"vertices ({corners}); "
            f"blocks (hex (0 1 2 3 4 5 6 7) ({case.cells[0]} {case.cells[1]} {case.span[0]}) "
            f"simpleGrading ({grading} 1)); "
            f"boundary ({' '.join(f'{name} {{type wall; faces ({faces});}}' for name, faces in patches.items())}"
            f"{periodic * (case.span[0] > 1)});"
        ),
        "system/controlDict": (
            f"startFrom startTime; startTime 0; stopAt endTime; endTime {case.end}; deltaT {step}; writeControl"
            f" timeStep; writeInterval {round(case.end / step / case.samples)}; writeFormat binary; timePrecision 8;"
        ),
        "system/fvSchemes": (
            f"ddtSchemes {{default {'backward' if case.step else 'steadyState'};}} gradSchemes {{default Gauss"
            " linear;} laplacianSchemes {default Gauss linear orthogonal;} divSchemes {default Gauss linear;"
            ' "div\\(phi,(U|T)\\)" bounded Gauss linear; "div\\(phi,(k|epsilon)\\)" bounded Gauss upwind;}'
            " interpolationSchemes {default linear;} snGradSchemes {default orthogonal;}"
        ),
        "system/fvSolution": (
            f'solvers {{"p_rgh.*" {{solver {case.pressure_solver}; tolerance 1e-9;}} '
            '"(U|T|k|epsilon).*" {solver PBiCGStab; preconditioner DILU; tolerance 1e-9; relTol 0.05;}} '
            "SIMPLE {pRefCell 0; pRefValue 0;} "
            f"PIMPLE {{nOuterCorrectors 1; nCorrectors {case.correctors}; pRefCell 0; pRefValue 0;}} "
            + ("" if case.step else relaxation)
        ),
        "constant/transportProperties": (
            f"transportModel Newtonian; nu {case.viscosity}; beta 1e-3; TRef 0.5; Pr {PRANDTL}; Prt 0.9;"
        ),
        "constant/turbulenceProperties": (
            "simulationType RAS; RAS {RASModel LaunderSharmaKE; turbulence on;}"
            if case.turbulent
            else "simulationType laminar;"
        ),
    }
    scalars = {
        "0/T": _field("0 0 0 1", "0.5", f"{fixed} 1", f"{fixed} 0", "zeroGradient").replace(
            "uniform 0.5", _first_temperature(case)
        ),
        "0/p_rgh": _field("0 2 -2 0", "0", "fixedFluxPressure; rho rhok; value uniform 0"),
        "0/alphat": _field("0 2 -1 0", "0", "calculated; value uniform 0"),
        "0/nut": _field("0 2 -1 0", "0", "calculated; value uniform 0"),
        "0/k": _field("0 2 -2 0", "0.05", f"{fixed} 1e-15"),
        "0/epsilon": _field("0 2 -3 0", "0.02", f"{fixed} 1e-15"),
    }
    return {
        **{name: ("dictionary", text) for name, text in dictionaries.items()},
        **{name: ("volScalarField", text) for name, text in scalars.items()},
        "0/U": ("volVectorField", _field("0 1 -1 0", "(0 0 0)", "noSlip")),
        "constant/g": ("uniformDimensionedVectorField", "dimensions [0 1 -2 0 0 0 0]; value (0 -1000 0);"),
    }


def _nusselt(case: Case, path: Path) -> float:
    data = path.read_bytes()
    nx, ny = case.cells
    start = data.index(b"(", data.index(b"internalField")) + 1
    wall_cells = np.frombuffer(data, float, nx * ny * case.span[0], start)[::nx].reshape(-1, ny).mean(axis=0)
    return float((1 - wall_cells) @ case.widths(1) / case.height / (case.widths(0)[0] / 2))


def history(case: Case) -> tuple[Array, Array]:
    """Run a case, and return the solver's processor seconds and Nu at each sample. Meshing is not counted."""
    with tempfile.TemporaryDirectory() as name:
        # OpenFOAM refuses a space in PWD, even where it does not run there.
        folder = Path(name)
        environment = {"WM_PROJECT_DIR": "/usr/share/openfoam", **os.environ, "PWD": name}
        for file, (kind, text) in _files(case).items():
            (folder / file).parent.mkdir(exist_ok=True)
            header = f"FoamFile {{version 2.0; format ascii; class {kind}; object {Path(file).name};}}"
            (folder / file).write_text(f"{header}\n{text}\n")
        for program in ("blockMesh", f"buoyantBoussinesq{'Pimple' if case.step else 'Simple'}Foam"):
            done = subprocess.run([program], cwd=folder, env=environment, capture_output=True, text=True, check=False)
            if done.returncode:
                raise RuntimeError(f"{program} failed: {done.stderr[-600:]}")
        seconds = dict(re.findall(r"^Time = (\S+)$.*?^ExecutionTime = (\S+)", done.stdout, re.MULTILINE | re.DOTALL))
        written = [time for time in seconds if (folder / time / "T").is_file()]
        return np.array([float(seconds[t]) for t in written]), np.array(
            [_nusselt(case, folder / t / "T") for t in written]
        )
