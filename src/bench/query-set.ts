import { TPCH_QUERIES } from './tpch-queries.js';

/** The example of Chen, Gehrke and Korn: a join with a condition on two texts, and a sort by two more. */
export const FIGURE_1 = `select s_name, s_comment, l_shipinstruct, l_comment from supplier, lineitem
  where s_suppkey = l_suppkey and s_comment <> l_shipinstruct order by s_name, l_comment`;

/** The queries of TPC-H that have no correlated subquery, but for 15, and the paper's. */
export const QUERY_SET: Readonly<Record<string, string>> = {
  ...Object.fromEntries(
    [1, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 18, 19].map((number) => [`Q${number}`, TPCH_QUERIES[number]]),
  ),
  'Figure 1': FIGURE_1,
};
