"""Formats and commands are found by name: each is one module of its package."""

import importlib
import pkgutil
from types import ModuleType

from april_stream.errors import SettingsError
from april_stream.records import suggestion


def names_in(package: str) -> list[str]:
    path = importlib.import_module(package).__path__
    return sorted(module.name for module in pkgutil.iter_modules(path))


def module_in(package: str, name: str) -> ModuleType:
    names = names_in(package)
    if name not in names:
        raise SettingsError(f"{name!r} is not one of {', '.join(names)}{suggestion(name, names)}")
    return importlib.import_module(f"{package}.{name}")
