"""The `frpage` format for Apache Spark.

Spark registers the `DefaultSource` of each installed package whose name starts with `pyspark_`.
"""

from .source import FrpageDataSource

DefaultSource = FrpageDataSource

__all__ = ["DefaultSource", "FrpageDataSource"]
