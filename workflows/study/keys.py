"""How a key is declared, and how a mapping of keys is read.

A study file, a table's columns, the command's flags, Python's arguments, the JSON Schema and the manual's lists all
come from these declarations.
"""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, ClassVar, Literal, NamedTuple, Self

from glazing import InputError
from glazing.readers.units import unit_of

#: As a key's default: it must be given.
REQUIRED = object()


class Value(NamedTuple):
    """A kind of value that a key takes."""

    read: Callable[[Any], Any]
    #: A number may carry its unit. A pair is one value, though it is written as a list. `any` is not described.
    form: Literal["number", "text", "flag", "pair", "mapping", "any"] = "number"
    choices: tuple[str, ...] = ()
    #: Of the mapping that it is, or that may stand for the text.
    keys: type[Keys] | None = None
    #: True if it takes several at once. A list under any other key of a case is a sweep.
    is_list: bool = False
    #: For the schema: what its text must match, where that is no list of choices.
    pattern: str = ""


class Key(NamedTuple):
    value: Value
    description: str
    default: Any
    #: Shorter flags, beside the one that has the key's own name. None: it has no flag.
    flags: tuple[str, ...] | None
    #: Other spellings.
    aliases: tuple[str, ...]
    #: False if nothing under it makes a sweep.
    sweeps: bool

    @property
    def help(self) -> str:
        """Its description, with its choices and its default."""
        choices = f": {', '.join(self.value.choices)}" if self.value.choices else ""
        default = f"default {str(self.default).lower().removesuffix('.0')}"
        note = "required" if self.default is REQUIRED else "" if self.default in (None, "", ()) else default
        return f"{self.description}{choices}{note and f' ({note})'}"


def key(
    value: Value,
    description: str = "",
    default: Any = None,
    flags: tuple[str, ...] | None = (),
    aliases: tuple[str, ...] = (),
    sweeps: bool = True,
) -> Any:
    """Declare a key, as an attribute of a subclass of `Keys`."""
    return Key(value, description, default, flags, aliases, sweeps)


class ItemError(InputError):
    """An error in a list, whose message starts with the item's number."""


def _stem(name: str) -> str:
    """Return a key without the unit at its end."""
    return re.sub(
        r"_(m_s|km_h|mph|w_m2k|[cfk]|[cm]?m|in|inch|inches|ft|feet|deg|degrees|pct|w_m2|[hk]?pa|m?bar|torr)$",
        "",
        name.lower(),
    )


def unknown_key(given: str, known: Iterable[str]) -> str:
    """Return the message for an unknown key. It guesses only where sure, or a value could land in another unit."""
    stems = {_stem(name): name for name in known}
    if not (close := difflib.get_close_matches(_stem(given), stems, 1, 0.78)):
        return f"unknown key {given!r}; choose from {', '.join(known)}"
    name = stems[close[0]]
    typed_unit = given.lower().removeprefix(_stem(given))
    if typed_unit and unit_of(name) not in (None, typed_unit):
        return (
            f"unknown key {given!r}; there is {name!r}, in another unit. Its values may name theirs, as in 70F or 3ft"
        )
    return f"unknown key {given!r}; did you mean {name!r}?"


class Keys:
    """Checked values, in the units that their keys name. `vars` has those that were given."""

    KEYS: ClassVar[dict[str, Key]] = {}
    _spellings: ClassVar[dict[str, str]]
    _required: ClassVar[list[str]]

    def __init_subclass__(cls) -> None:
        own = {name: item for name, item in vars(cls).items() if isinstance(item, Key)}
        cls.KEYS = own | {name: item for name, item in cls.KEYS.items() if name not in own}
        cls._spellings = {spelt: name for name, item in cls.KEYS.items() for spelt in (name, *item.aliases)}
        cls._required = [name for name, item in cls.KEYS.items() if item.default is REQUIRED]
        for name, item in own.items():
            setattr(cls, name, item.default)

    def __init__(self, **values: Any) -> None:
        vars(self).update(values)

    @classmethod
    def read(cls, entry: Any, called: Callable[[str], str] = str) -> Self:
        """Return an entry's keys, or raise an `InputError` with the key and the cause. `called` names a key in it."""
        if not isinstance(entry, Mapping):
            raise InputError(f"expected keys and values, such as {{key: value}}, but found {str(entry)[:60]!r}")
        # A misspelt key also makes the right one missing, and is the more useful news.
        if not entry.keys() <= cls._spellings.keys():
            raise InputError(unknown_key(next(str(name) for name in entry if name not in cls._spellings), cls.KEYS))
        keys = cls()
        for spelt, given in entry.items():
            item = cls.KEYS[name := cls._spellings[spelt]]
            try:
                if given is not None or item.default is not None:
                    setattr(keys, name, item.value.read(given))
            except InputError as error:
                place = f"{called(spelt)}{' ' if isinstance(error, ItemError) else ': '}"
                raise InputError(str(error) if str(error).startswith(f"{spelt} ") else f"{place}{error}") from None
        if missing := [name for name in cls._required if name not in vars(keys)]:
            raise InputError(f"{missing[0]}: this value is missing")
        keys.check(entry, called)
        return keys

    def check(self, entry: Mapping[str, Any], called: Callable[[str], str]) -> None:
        """Check what shows only when the keys stand side by side. `entry` has them as they were typed."""

    def as_dict(self) -> dict[str, Any]:
        """Return every key's value, as JSON can hold it."""

        def plain(value: Any) -> Any:
            is_list = isinstance(value, list | tuple)
            return value.as_dict() if isinstance(value, Keys) else list(map(plain, value)) if is_list else value

        return {name: plain(getattr(self, name)) for name in self.KEYS}

    def shared_with(self, kind: type) -> dict[str, Any]:
        """Return the values of those keys that are fields of this dataclass too."""
        names = vars(kind)["__dataclass_fields__"].keys() & self.KEYS.keys()
        return {name: getattr(self, name) for name in names}
