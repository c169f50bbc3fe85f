import { rtree } from '../../dist/indexes/rtree/index.js';
import { COLUMNS, conforms } from './conformance.js';

const { allNull, constant, day, double, few, flag, huge, many, skewed, wide } = COLUMNS;
const points = (...columns) => columns.map((column) => [column]);
const SMALL_PAGES = { pageSize: 256 };

conforms(rtree, [
  { name: 'points', key: points(many, many) },
  { name: 'points, by STR', key: points(many, skewed, day), settings: { ...SMALL_PAGES, packing: 'str' } },
  { name: 'one dimension', key: points(skewed), settings: SMALL_PAGES },
  { name: 'doubles', key: points(double, double), settings: SMALL_PAGES },
  { name: 'doubles at 32 bits', key: points(double, day), settings: { bits: 32 } },
  { name: 'large integers', key: points(wide, huge), settings: SMALL_PAGES },
  { name: 'one bit', key: points(many, double), settings: { ...SMALL_PAGES, bits: 1 } },
  { name: 'few values', key: points(flag, few), settings: SMALL_PAGES },
  { name: 'one point many times', key: points(constant, allNull), settings: SMALL_PAGES },
  {
    name: 'rectangles whose edges are in either order',
    key: [
      [many, many],
      [double, double],
    ],
    settings: { pageSize: 512, bits: 6 },
  },
  {
    name: 'more dimensions than a page has room for',
    key: points(many, few, day, double, flag, wide, skewed),
    settings: { pageSize: 128, packing: 'str' },
    rows: 300,
  },
]);
