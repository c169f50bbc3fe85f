// Generates small tables with the columns, keys and kinds of values of TPC-H. They are not the rows of its dbgen.
import { scattered } from './timer.js';

type Cell = string | number;

const words = (text: string): string[] => text.split(',');
const REGIONS = words('AFRICA,AMERICA,ASIA,EUROPE,MIDDLE EAST');
/** Nation N lies in region N % 5. */
const NATIONS = words(
  'ALGERIA,ARGENTINA,CHINA,FRANCE,EGYPT,ETHIOPIA,BRAZIL,INDIA,GERMANY,IRAN,KENYA,CANADA,INDONESIA,ROMANIA,IRAQ,' +
    'MOROCCO,PERU,JAPAN,RUSSIA,JORDAN,MOZAMBIQUE,UNITED STATES,VIETNAM,UNITED KINGDOM,SAUDI ARABIA',
);
const REMARKS = words(
  'special,requests,pending,deposits,quickly,final,accounts,sleep,among,the,regular,packages,boldly,even,ideas,wake',
);
const COLOURS = words('green,forest,almond,azure,coral,ivory,khaki,lemon,linen,navy,olive,peach,plum,rose,snow,tan');
const TYPES = [
  'STANDARD,SMALL,MEDIUM,LARGE,ECONOMY,PROMO',
  'ANODIZED,BURNISHED,PLATED,POLISHED',
  'TIN,NICKEL,BRASS,STEEL',
].map(words);
const CONTAINERS = ['SM,MED,LG,JUMBO', 'CASE,BOX,BAG,PKG,PACK'].map(words);
const SEGMENTS = words('AUTOMOBILE,BUILDING,FURNITURE,HOUSEHOLD,MACHINERY');
const PRIORITIES = words('1-URGENT,2-HIGH,3-MEDIUM,4-NOT SPECIFIED,5-LOW');
const INSTRUCTIONS = words('DELIVER IN PERSON,COLLECT COD,NONE,TAKE BACK RETURN');
const MODES = words('REG AIR,AIR,RAIL,SHIP,TRUCK,MAIL,FOB');
/** Days from 1992 on: that of the last order, and that up to which items have arrived. */
const DAYS = { last: 2405, present: 1263 };

const date = (day: number): string => new Date(Date.UTC(1992, 0, 1 + day)).toISOString().slice(0, 10);
const money = (cents: number): string => (cents / 100).toFixed(2);
const label = (kind: string, number: number): string => `${kind}#${String(number).padStart(9, '0')}`;

/** As CSV, by name. Scale 1 has 6 million line items. */
export function generateTpch(scale: number): Record<string, string> {
  let calls = 0;
  const below = (limit: number): number =>
    scattered(scattered(calls++, 2 ** 31) ^ (calls >>> 3) ^ (Math.imul(calls, calls) >>> 9), limit);
  const pick = (choices: readonly string[]): string => choices[below(choices.length)];
  const text = (count: number, choices = REMARKS): string =>
    Array.from({ length: count }, () => pick(choices)).join(' ');
  const [suppliers, parts, customers, orders] = [10_000, 200_000, 150_000, 1_500_000].map((rows) =>
    Math.ceil(rows * scale),
  );
  const supplierOf = (part: number, choice: number): number =>
    1 + ((part + choice * Math.floor(suppliers / 4)) % suppliers);
  const priceOf = (part: number): number => 90_000 + 100 * (part % 1000);
  const contact = (kind: string, key: number): Cell[] => [
    key,
    label(kind, key),
    `${below(9999)} ${text(2, COLOURS)} road`,
    below(25),
    `${10 + below(25)}-${100 + below(900)}-${1000 + below(9000)}`,
    money(below(1_100_000) - 100_000),
  ];
  const table = (prefix: string, columns: string, count: number, rowsOf: (key: number) => Cell[][]): string => {
    const rows = Array.from({ length: count }, (_, at) => rowsOf(at + 1)).flat();
    return [words(columns).map((name) => `${prefix}_${name}`), ...rows].map((row) => `${row.join(',')}\n`).join('');
  };
  const orderDays = Array.from({ length: orders + 1 }, () => below(DAYS.last));
  const lineOf = (order: number, line: number): Cell[] => {
    const [part, quantity, shipped] = [1 + below(parts), 1 + below(50), orderDays[order] + 1 + below(121)];
    const received = shipped + 1 + below(30);
    const flags = [received <= DAYS.present ? pick(['R', 'A']) : 'N', shipped <= DAYS.present ? 'F' : 'O'];
    const amounts = [quantity, money(quantity * priceOf(part)), money(below(11)), money(below(9))];
    const days = [shipped, orderDays[order] + 30 + below(61), received].map(date);
    return [
      order,
      part,
      supplierOf(part, below(4)),
      line + 1,
      ...amounts,
      ...flags,
      ...days,
      pick(INSTRUCTIONS),
      pick(MODES),
      text(3 + below(4)),
    ];
  };
  return {
    region: table('r', 'regionkey,name,comment', 5, (key) => [[key - 1, REGIONS[key - 1], text(8)]]),
    nation: table('n', 'nationkey,name,regionkey,comment', 25, (key) => [
      [key - 1, NATIONS[key - 1], (key - 1) % 5, text(8)],
    ]),
    supplier: table('s', 'suppkey,name,address,nationkey,phone,acctbal,comment', suppliers, (key) => [
      [...contact('Supplier', key), key % 50 === 0 ? `Customer ${text(4)} Complaints` : text(9)],
    ]),
    customer: table('c', 'custkey,name,address,nationkey,phone,acctbal,mktsegment,comment', customers, (key) => [
      [...contact('Customer', key), pick(SEGMENTS), text(10)],
    ]),
    part: table('p', 'partkey,name,brand,type,size,container,retailprice', parts, (key) => [
      [
        key,
        text(3, COLOURS),
        `Brand#${1 + below(5)}${1 + below(5)}`,
        TYPES.map(pick).join(' '),
        1 + below(50),
        CONTAINERS.map(pick).join(' '),
        money(priceOf(key)),
      ],
    ]),
    partsupp: table('ps', 'partkey,suppkey,availqty,supplycost', parts, (key) =>
      [0, 1, 2, 3].map((choice) => [key, supplierOf(key, choice), 1 + below(9999), money(100 + below(99_900))]),
    ),
    orders: table('o', 'orderkey,custkey,totalprice,orderdate,orderpriority,shippriority,comment', orders, (key) => [
      [
        key,
        1 + below(Math.ceil((2 * customers) / 3)),
        money(below(50_000_000)),
        date(orderDays[key]),
        pick(PRIORITIES),
        0,
        text(3 + below(5)),
      ],
    ]),
    lineitem: table(
      'l',
      'orderkey,partkey,suppkey,linenumber,quantity,extendedprice,discount,tax,returnflag,linestatus,shipdate,commitdate,receiptdate,shipinstruct,shipmode,comment',
      orders,
      (key) => Array.from({ length: key % 500 === 0 ? 14 : 1 + below(7) }, (_, line) => lineOf(key, line)),
    ),
  };
}
