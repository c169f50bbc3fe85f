"""Between the Arrow types that frc gives and those that Spark takes."""

from collections.abc import Sequence

import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import types
from pyspark.errors import PySparkTypeError
from pyspark.sql.pandas.types import from_arrow_schema, to_arrow_schema
from pyspark.sql.types import StructField, StructType

from .errors import FrpageError

MAX_PRECISION = 38
WIDER = {
    pa.uint8(): pa.int16(),
    pa.uint16(): pa.int32(),
    pa.uint32(): pa.int64(),
    pa.uint64(): pa.decimal128(20, 0),
    pa.float16(): pa.float32(),
    pa.date64(): pa.date32(),
    pa.string_view(): pa.string(),
    pa.binary_view(): pa.binary(),
}


def nearest(kind: pa.DataType) -> pa.DataType:
    """The type that holds the same values, and that Spark knows."""
    if isinstance(kind, pa.BaseExtensionType):
        return nearest(kind.storage_type)
    if types.is_dictionary(kind) or types.is_run_end_encoded(kind):
        return nearest(kind.value_type)
    if types.is_struct(kind):
        return pa.struct([field.with_type(nearest(field.type)) for field in kind])
    if types.is_map(kind):
        return pa.map_(nearest(kind.key_type), nearest(kind.item_type))
    if types.is_list(kind) or types.is_large_list(kind) or types.is_fixed_size_list(kind):
        return pa.list_(nearest(kind.value_type))
    # Spark's TIME type is off unless a session turns it on.
    if types.is_time(kind) or (types.is_decimal(kind) and not 0 <= kind.scale <= kind.precision <= MAX_PRECISION):
        return pa.string()
    return WIDER.get(kind, kind)


def select(schema: pa.Schema, names: Sequence[str] | None) -> pa.Schema:
    for name in names or []:
        if name not in schema.names:
            raise FrpageError(f"there is no column {name!r}; the columns are {schema.names}")
    return schema if names is None else pa.schema(schema.field(name) for name in names)


def spark_field(field: pa.Field) -> StructField:
    try:
        return from_arrow_schema(pa.schema([field.with_type(nearest(field.type))])).toNullable()[0]
    except PySparkTypeError as error:
        advice = "leave it out with the option columns"
        raise FrpageError(f"column {field.name!r}: Spark has no type for {field.type}; {advice}") from error


def spark_schema(schema: pa.Schema) -> StructType:
    """As with Parquet, everything may be null."""
    return StructType([spark_field(field) for field in schema])


def arrow_schema(schema: StructType) -> pa.Schema:
    """Exactly what Spark expects of a batch."""
    return to_arrow_schema(schema, timezone="UTC")


def conform(batch: pa.RecordBatch, schema: pa.Schema) -> pa.RecordBatch:
    """Casts each column, and fails where a value would change."""
    columns = []
    for column, field in zip(batch.columns, schema, strict=True):
        try:
            plain = pc.run_end_decode(column) if types.is_run_end_encoded(column.type) else column
            # Even a cast to its own type refuses the empty members of a null variant.
            columns.append(plain if plain.type == field.type else plain.cast(field.type))
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError, pa.ArrowTypeError) as error:
            advice = "give it another type, such as string, in a schema"
            raise FrpageError(f"column {field.name!r} does not fit {field.type}: {error}; {advice}") from error
    return pa.RecordBatch.from_arrays(columns, schema=schema)
