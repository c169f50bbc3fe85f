from pyspark.sql.datasource import DataSource, DataSourceReader, DataSourceWriter
from pyspark.sql.types import StructType

from .options import Options
from .reader import FilteringReader, Reader
from .schema import select, spark_schema
from .writer import Writer


class FrpageDataSource(DataSource):
    @classmethod
    def name(cls) -> str:
        return "frpage"

    def schema(self) -> StructType:
        options = Options(self.options)
        return spark_schema(select(options.frc.schema(options.inputs), options.columns))

    def reader(self, schema: StructType) -> DataSourceReader:
        options = Options(self.options)
        return (FilteringReader if options.push_filters else Reader)(options, schema)

    def writer(self, schema: StructType, overwrite: bool) -> DataSourceWriter:
        return Writer(Options(self.options), schema, overwrite)
