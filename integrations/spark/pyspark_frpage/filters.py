"""Spark's filters as a condition for frc. Its text holds names and numbered parameters, and never a value."""

import json
from collections.abc import Collection, Iterable
from datetime import date
from decimal import Decimal

from pyspark.sql import datasource as api
from pyspark.sql import types

EXACT = {"integer", "bigint", "decimal"}
# The types of frc that compare as a type of Spark does.
ALIKE: dict[type[types.DataType], set[str]] = {
    types.BooleanType: {"boolean"},
    types.ByteType: EXACT,
    types.ShortType: EXACT,
    types.IntegerType: EXACT,
    types.LongType: EXACT,
    types.DecimalType: EXACT,
    types.FloatType: {"float"},
    types.DoubleType: {"float"},
    types.DateType: {"date"},
    types.TimestampType: {"timestamp"},
    types.TimestampNTZType: {"timestamp"},
    types.StringType: {"text"},
}
OPERATORS: dict[type[api.Filter], str] = {
    api.EqualTo: "=",
    api.GreaterThan: ">",
    api.GreaterThanOrEqual: ">=",
    api.LessThan: "<",
    api.LessThanOrEqual: "<=",
}
PATTERNS: dict[type[api.Filter], str] = {
    api.StringStartsWith: "{}%",
    api.StringEndsWith: "%{}",
    api.StringContains: "%{}%",
}
# Well within what frc takes in a condition, and the system in an argument.
MAX_TERMS = 50
MAX_PARAMETERS = 1000
MAX_ARGUMENT_BYTES = 64 * 1024


def compares_alike(spark_type: types.DataType, frc_type: str) -> bool:
    return frc_type in ALIKE.get(type(spark_type), ())


def parameter_of(value: object) -> str | bool | None:
    """frc reads a string as the type of its column, so no digit passes through a double."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, date):
        return value.isoformat()
    return format(value, "f") if isinstance(value, Decimal) else str(value)


def render(condition: api.Filter, columns: Collection[str], values: list[object]) -> str | None:
    """Adds to `values`. None if frc cannot judge the filter just as Spark would."""

    def bind(value: object) -> str:
        values.append(value)
        return f"${len(values)}"

    if isinstance(condition, api.Not):
        inner = render(condition.child, columns, values)
        return inner and f"NOT ({inner})"
    path: tuple[str, ...] = getattr(condition, "attribute", ())
    if len(path) != 1 or path[0] not in columns:
        return None
    name = '"' + path[0].replace('"', '""') + '"'
    value = getattr(condition, "value", None)
    match condition:
        case api.IsNull() | api.EqualNullSafe(value=None):
            return f"{name} IS NULL"
        case api.IsNotNull():
            return f"{name} IS NOT NULL"
        case api.EqualNullSafe():
            return f"({name} IS NOT NULL AND {name} = {bind(value)})"
        case api.In(value=items) if items:
            return f"{name} IN ({', '.join(map(bind, items))})"
    if type(condition) in OPERATORS:
        return f"{name} {OPERATORS[type(condition)]} {bind(value)}"
    if type(condition) in PATTERNS and isinstance(value, str) and not {"%", "_"} & set(value):
        return f"{name} LIKE {bind(PATTERNS[type(condition)].format(value))}"
    return None


def where_flags(filters: Iterable[api.Filter], columns: Collection[str]) -> list[str]:
    """The flags of `frc extract` for those filters that it can judge, on the given columns."""
    terms: list[str] = []
    values: list[object] = []
    flags: list[str] = []
    for condition in filters:
        extended = list(values)
        term = render(condition, columns, extended)
        if term is None or len(terms) == MAX_TERMS or len(extended) > MAX_PARAMETERS:
            continue
        parameters = json.dumps([parameter_of(value) for value in extended])
        longer = [f"--where={' AND '.join([*terms, term])}", f"--parameters={parameters}"]
        if all(len(flag.encode()) <= MAX_ARGUMENT_BYTES for flag in longer):
            terms, values, flags = [*terms, term], extended, longer
    return flags
