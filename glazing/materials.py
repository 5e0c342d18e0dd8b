"""The materials that build-ups name. docs/windows.md lists the values and how firm they are."""

from glazing.layers import Slab, Solid

FLOAT_GLASS = Slab(1.526, 29.0)
HARD_COATING, SOFT_COATING = 0.17, 0.04
#: A noble gas written without a share is this much of the gap; the rest is air.
USUAL_FILL = 0.9
#: One film of a laminate: its thickness in m, and its conductivity.
INTERLAYER, INTERLAYER_CONDUCTIVITY = 0.38e-3, 0.2

MATERIALS = {
    "glass": Solid(4e-3, slab=FLOAT_GLASS),
    "foil": Solid(0.05e-3, 0.33, (0.12, 0.12), 0.8, Slab(1.51, 0.0)),
    "screen": Solid(0.5e-3, 200.0, (0.05, 0.05)),
    "shutter": Solid(20e-3, 0.15, (0.87, 0.87)),
}
