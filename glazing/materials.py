"""The materials that build-ups name. docs/windows.md lists the values and how firm they are."""

from glazing.layers import Pillars, Slab, Solid
from glazing.openings import Openings, Slats
from glazing.spectra import Averages

FLOAT_GLASS = Slab(1.526, 29.0)
#: For visible light: it gives 3 and 6 mm of clear glass their transmittances of 0.90 and 0.88.
FLOAT_GLASS_VISIBLE = Slab(1.526, 6.4)
HARD_COATING, SOFT_COATING = 0.17, 0.04
#: A noble gas written without a share is this much of the gap; the rest is air.
USUAL_FILL = 0.9
#: One film of a laminate: its thickness in m, and its conductivity.
INTERLAYER, INTERLAYER_CONDUCTIVITY = 0.38e-3, 0.2
#: A vacuum that is written without them has this pressure in Pa, and in a build-up these pillars.
USUAL_VACUUM, USUAL_PILLARS = 0.1333, Pillars(0.25e-3, 30e-3, 20.0)

#: Transmittance and the two reflectances: of a light cloth, and of a white slat.
_CLOTH, _PAINT = (0.15, 0.6, 0.6), (0.0, 0.7, 0.7)

MATERIALS = {
    "glass": Solid(4e-3, slab=FLOAT_GLASS, visible_slab=FLOAT_GLASS_VISIBLE),
    "foil": Solid(0.05e-3, 0.33, (0.12, 0.12), 0.8, Slab(1.51, 0.0), visible_slab=Slab(1.51, 0.0)),
    "screen": Solid(0.5e-3, 200.0, (0.05, 0.05)),
    "acrylic": Solid(3e-3, 0.19, (0.9, 0.9)),
    "shutter": Solid(20e-3, 0.15, (0.87, 0.87)),
    "shade": Solid(
        0.6e-3, 0.15, (0.85, 0.85), optics=Averages(_CLOTH, _CLOTH), openings=Openings(0.01, 0.01), scatters=True
    ),
    "blind": Solid(0.2e-3, 160.0, (0.85, 0.85), optics=Averages(_PAINT, _PAINT), slats=Slats(15e-3, 12e-3, 45.0)),
}

_KINDS = {"screen": "sheet of polished aluminium", "foil": "polyethylene foil", "shutter": "wooden board"}
MESH_ADVICE = "for a mesh, give a study's solid material: shade with its open_fraction and ir_transmittance"


def describe_shade(solid: Solid) -> str:
    """Return the values of a shade or a blind in words."""
    parts = [
        *([str(solid.slats)] if solid.slats else []),
        f"{1e3 * solid.thickness:g} mm thick, of {solid.conductivity:g} W/(m K) and emissivity {solid.emissivity[0]:g}",
        *([f"{solid.open_fraction:.1%} holes"] if solid.open_fraction else []),
        f"slots: {solid.openings}",
    ]
    if isinstance(solid.optics, Averages):
        parts.append("solar transmittance {:g} and reflectance {:g}, scattered".format(*solid.optics.solar))
    return "; ".join(parts)


def describe_material(name: str, solid: Solid) -> str:
    """Return what a material's word stands for."""
    if solid.is_open or solid.scatters:
        return describe_shade(solid)
    through = f", and passing {solid.ir_transmittance:g} of the long-wave radiation" if solid.ir_transmittance else ""
    return (
        f"a sealed {_KINDS.get(name, 'sheet')} {1e3 * solid.thickness:g} mm thick, of {solid.conductivity:g} W/(m K)"
        " and"
        f" emissivity {solid.emissivity[0]:g}{through}"
        + (f". It is no mesh; {MESH_ADVICE}" if name == "screen" else "")
    )
