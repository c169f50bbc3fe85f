// A generated table of plain rows, from which the right answer to any question is easy to work out.
import { LETTERS, seeded, times } from '../../test/support/random.js';

export const CITIES = times(40, (city) => ({ city: `City ${LETTERS[city % 26]}${city}`, zone: city % 7 }));

export function orderRows(count, firstId = 0) {
  const random = seeded(firstId + 11);
  return times(count, (row) => ({
    id: firstId + row,
    day: new Date(Date.UTC(2024, 0, 1 + (row >> 5))).toISOString().slice(0, 10),
    city: random.pick(CITIES).city,
    depot: random.pick(CITIES).city,
    shelf: row % 300,
    paid: random.below(40) > 0,
    status: random.below(50) === 0 ? 'lost' : 'sent',
    quantity: random.below(25) === 0 ? null : 1 + random.below(60),
    x: (1 + 2 * random.below(2000)) / 4,
    y: random.below(500),
    buyer: `customer number ${random.below(900)}`,
  }));
}

export function textOf(rows) {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)];
  return lines.map((cells) => `${cells.join(',')}\n`).join('');
}

const dimension = (file) => ({ file, column: 'city' });
const zoneOf = (name) => CITIES.find(({ city }) => city === name).zone;
const inWindow = ({ x, y }) => x >= 100 && x <= 160 && y <= 50;
const WINDOW = { where: 'x between 100 and 160 and y <= 50', matches: inWindow };

/** Each has the `options` that build it, and a question for it: a `where`, or `sql`. `matches` gives the answer. */
export function indexesOf(cities) {
  const joined = (column) => ({
    sql: `select id from t join cities on t.${column} = cities.city where zone = 3 and id < 400`,
    matches: (row) => zoneOf(row[column]) === 3 && row.id < 400,
  });
  const equal = (column, value) => ({
    where: `${column} = ${typeof value === 'string' ? `'${value}'` : value}`,
    matches: (row) => row[column] === value,
  });
  const btree = (column, value) => ({
    options: { kind: 'btree', key: [column], pageSize: 256 },
    ...equal(column, value),
  });
  return {
    byId: btree('id', 777),
    byShelf: btree('shelf', 41),
    byBuyer: btree('buyer', 'customer number 17'),
    byDay: btree('day', '2024-01-09'),
    byQuantity: btree('quantity', 7),
    byCity: btree('city', CITIES[3].city),
    window: { options: { kind: 'rtree', key: ['x', 'y'], pageSize: 512 }, ...WINDOW },
    windowByGbpack: { options: { kind: 'rtree', key: ['x', 'y'], packing: 'gbpack' }, ...WINDOW },
    windowByStr: { options: { kind: 'rtree', key: ['x', 'y'], packing: 'str', bits: 6 }, ...WINDOW },
    unpaid: { options: { kind: 'bitmap', key: ['paid'] }, ...equal('paid', false) },
    slices: { options: { kind: 'bitsliced', key: ['quantity'] }, ...equal('quantity', 7) },
    dayCopy: { options: { kind: 'projection', key: ['day'] }, ...equal('day', '2024-01-09') },
    buyerCopy: { options: { kind: 'projection', key: ['buyer'] }, ...equal('buyer', 'customer number 17') },
    statusCopy: { options: { kind: 'projection', key: ['status'] }, ...equal('status', 'lost') },
    cityGroups: { options: { kind: 'groupset', key: ['city'] }, ...equal('city', CITIES[3].city) },
    cityJoin: { options: { kind: 'join', key: ['city'], references: dimension(cities) }, ...joined('city') },
    depotJoin: { options: { kind: 'bitmap-join', key: ['depot'], references: dimension(cities) }, ...joined('depot') },
  };
}
