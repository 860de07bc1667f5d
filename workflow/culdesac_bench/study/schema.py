"""Check the raw config against its schema, and word the first fault as one line.

Snakemake hands over `--config` values half parsed, with every scalar inside a list as text, so
values are first converted to the types that the schema asks for.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from culdesac import InputError

if TYPE_CHECKING:
    from jsonschema import ValidationError

_TYPE_WORDS = {
    "array": "a list",
    "boolean": "true or false",
    "integer": "a whole number",
    "null": "null",
    "number": "a number",
    "object": "a mapping",
    "string": "text",
}
# Configs from before these were built in may define them, and then keep their own meaning.
_ADDED_LATER = {"wordnet", "glasgow", "connected", "composed", "ceci", "ri", "vf2pp"}


def read_yaml(path: Path) -> Any:
    """The content of a file. LibYAML, where PyYAML has it, is ten times as fast."""
    return yaml.load(path.read_text("utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def checked_config(config: Mapping[str, Any], schema_path: Path) -> dict[str, Any]:
    """A converted copy of `config` that the schema accepts."""
    from jsonschema import Draft202012Validator  # late, as no job needs it

    schema = read_yaml(schema_path)
    converted = dict(_converted(dict(config), schema))
    faults = Draft202012Validator(schema).iter_errors(converted)
    # A misspelt key is also a missing one, and the spelling is the more useful half.
    if fault := min(faults, key=lambda f: f.validator != "additionalProperties", default=None):
        place = ".".join(map(str, fault.absolute_path))
        raise InputError(f"config{place and ' at '}{place}: {_wording(fault)}")
    return converted


def unknown(what: str, name: object, valid: Iterable[str]) -> str:
    """The line that refuses a misspelt `name`."""
    names = list(valid)
    hints = "".join(f" (did you mean {n!r}?)" for n in get_close_matches(str(name), names, 1))
    return f"unknown {what} {name!r}{hints}; valid ones: {', '.join(names)}"


def require(place: str, what: str, names: Iterable[str], valid: Collection[str]) -> None:
    """Refuse the first of `names` that is not `valid`."""
    for name in names:
        if name not in valid:
            raise InputError(place + unknown(what, name, valid))


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Start the message of any InputError with `place`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}{error}") from None


def extended(names: Iterable[str], config: Mapping[str, Any], section: str) -> list[str]:
    """`names`, then those that `section` of the config adds."""
    taken = list(names)
    for name in config.get(section, {}):
        if name in taken and name not in _ADDED_LATER:
            raise InputError(f"config at {section}: the name {name!r} is taken; choose another")
    return [*taken, *config.get(section, {})]


def _wording(fault: "ValidationError") -> str:
    schema: Any = fault.schema
    value: Any = fault.instance
    if fault.validator == "additionalProperties":
        valid = schema["properties"]
        return unknown("key", next(key for key in value if key not in valid), valid)
    if "description" in schema and fault.absolute_schema_path[0] != fault.validator:
        return f"expected {schema['description']}, not {value!r}"
    if fault.validator == "type":
        return f"expected {' or '.join(_TYPE_WORDS[t] for t in _types(schema))}, not {value!r}"
    return fault.message


def _types(schema: Mapping[str, Any]) -> list[str]:
    declared = schema.get("type", [])
    return [declared] if isinstance(declared, str) else list(declared)


def _converted(value: Any, schema: Mapping[str, Any]) -> Any:
    types = _types(schema)
    if isinstance(value, Mapping):
        known, other = schema.get("properties", {}), schema.get("additionalProperties") or {}
        return {str(key): _converted(item, known.get(key, other)) for key, item in value.items()}
    if isinstance(value, list):
        return [_converted(item, schema.get("items", {})) for item in value]
    if value is None:
        return {} if types == ["object"] else None
    if "null" in types and str(value).strip().lower() in ("null", "none"):
        return None
    takes_one = not {"integer", "number"}.isdisjoint(types) and "," not in str(value)
    if "array" in types and "string" not in types and not takes_one:
        return _converted(value.split(",") if isinstance(value, str) else [value], schema)
    return _scalar(value, types)


def _scalar(value: Any, types: list[str]) -> Any:
    text = str(value).strip().lower()
    if types == ["boolean"]:
        return {"true": True, "false": False, "yes": True, "no": False}.get(text, value)
    if "string" in types:
        return str(value) if types == ["string"] and type(value) in (int, float) else value
    if "integer" in types or "number" in types:
        with suppress(ValueError, OverflowError):
            number = int(text) if text.isdecimal() else float(text)
            # 60 and 60.0 must have one digest. Infinity and NaN stay text, to be refused.
            return int(number) if number == int(number) else number
        return value if isinstance(value, str | bool) else text
    return value
