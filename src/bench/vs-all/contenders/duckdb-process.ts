// A whole process: node duckdb-process.js THREADS FROM TO [ROWS_IN_A_GROUP]
// With the rows it turns CSV into Parquet, and without them Parquet into CSV.
const [threads, from, to, groupRows] = process.argv.slice(2);

try {
  const { DuckDBInstance } = await import('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create(':memory:', { threads })).connect();
  if (groupRows === undefined) await connection.run('copy (from read_parquet($1)) to $2 (format csv)', [from, to]);
  else {
    const options = 'format parquet, compression zstd, parquet_version v2, row_group_size $3';
    await connection.run(`copy (from read_csv($1)) to $2 (${options})`, [from, to, Number(groupRows)]);
  }
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}

export {};
