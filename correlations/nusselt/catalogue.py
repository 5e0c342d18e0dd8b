"""Every correlation by name. One that is added to these modules appears in every table and figure."""

from collections.abc import Mapping
from types import MappingProxyType, ModuleType

from correlations.nusselt import fitted, level, plates, tilted, vertical
from correlations.nusselt.definition import Correlation


def defined_in(module: ModuleType) -> dict[str, Correlation]:
    return {
        value.name: value
        for value in vars(module).values()
        if isinstance(value, Correlation) and value.function.__module__ == module.__name__
    }


CATALOGUE: Mapping[str, Correlation] = MappingProxyType(
    {"iso15099": tilted.iso15099, "en673": tilted.en673}
    | defined_in(vertical)
    | defined_in(tilted)
    | defined_in(level)
    | defined_in(plates)
    | defined_in(fitted)
)
