// Generates fixtures/sales.csv, an invented web shop's orders. Run it with a path to write elsewhere.
// Only exact arithmetic is used, so every machine makes the same bytes.
import { writeFileSync } from 'node:fs';

const ORDERS = 25_000;
const CUSTOMERS = 5_000;
const FIRST_SECOND = Date.UTC(2023, 0, 2, 8) / 1000;
const DAY = 86_400;

const list = (text) => text.split(/\s*;\s*/);
const FIRST_NAMES = list(`Maria; James; Linda; Robert; Wei; Aisha; David; Susan; José; Karen; Daniel; Priya; Thomas;
  Nancy; Omar; Emily; Kevin; Sofia; Brian; Mei; George; Fatima; Ethan; Olivia; Noah; Zoë; Lucas; Hannah; Ivan; Grace;
  Mateo; Chloe; Andre; Yuki; Samuel; Renée; Victor; Nadia; Henry; Imani`);
const LAST_NAMES = list(`Smith; Johnson; Garcia; Williams; Brown; Nguyen; Miller; Davis; Rodriguez; Martinez; Chen;
  Wilson; Patel; Anderson; Taylor; Kim; Moore; Jackson; Lee; Pérez; Thompson; White; Harris; Clark; Lewis; Okafor;
  Walker; Young; O'Brien; King; Wright; Scott; Torres; Hill; Khan; Green; Adams; Nelson; Baker; Müller; Rivera;
  Campbell; Cohen; Carter; Roberts; Kowalski; Singh; Turner; Tanaka; Parker`);
const PLACES = list(`New York,NY,100; Los Angeles,CA,900; Chicago,IL,606; Houston,TX,770; Phoenix,AZ,850;
  Philadelphia,PA,191; San Antonio,TX,782; San Diego,CA,921; Dallas,TX,752; Austin,TX,787; Seattle,WA,981;
  Denver,CO,802; Boston,MA,021; Nashville,TN,372; Portland,OR,972; Las Vegas,NV,891; Detroit,MI,482; Atlanta,GA,303;
  Miami,FL,331; Minneapolis,MN,554; Newark,NJ,071; Tampa,FL,336; Pittsburgh,PA,152; Columbus,OH,432;
  Charlotte,NC,282; Baltimore,MD,212; Milwaukee,WI,532; Providence,RI,029; Boise,ID,837; Portland,ME,041`);
const RANGES = {
  Kitchen: list('Skillet; Kettle; Knife Set; Cutting Board; Mug; Mixing Bowl; Coffee Grinder'),
  Office: list('Desk Lamp; Notebook; Stapler; Monitor 27"; Pen Set; Desk Chair'),
  Outdoor: list('Tent, 2-person; Lantern; Backpack; Water Bottle; Hammock'),
  Audio: list('Headphones; Speaker; Earbuds; Turntable'),
  Home: list('Blanket; Candle; Wall Clock; Rug; Towel Set; Planter'),
};
const BRANDS = list('Alder; Birch; Corvid; Dunmore; Elko; Fenwick; Gale; Harbor');
const PAYMENTS = list('card; wallet; gift card; invoice');
const NOTES = list(`Leave at the door; Gift wrap, please; Call on arrival; No plastic, if possible;
  Ring the bell marked "office"; Deliver after 5 pm; Replaces a damaged item`);

let state = 1998;

/** Marsaglia's xorshift32, scaled to [0, 1). */
function random() {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) / 2 ** 32;
}

const below = (limit) => Math.floor(random() * limit);
const skewedBelow = (limit) => Math.floor(random() * random() * limit);
const any = (items) => items[below(items.length)];
const popular = (items) => items[skewedBelow(items.length)];
const padded = (value, digits) => String(value).padStart(digits, '0');
const dollars = (cents) => `${Math.floor(cents / 100)}.${padded(cents % 100, 2)}`;
const timestamp = (second) => new Date(second * 1000).toISOString().slice(0, 19).replace('T', ' ');
const quoted = (cell) => (/[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

const customers = Array.from({ length: CUSTOMERS }, () => {
  const [city, region, zipPrefix] = popular(PLACES).split(',');
  const name = `${popular(FIRST_NAMES)} ${popular(LAST_NAMES)}`;
  return { name, city, region, zip: zipPrefix + padded(1 + below(40), 2) };
});

const products = BRANDS.flatMap((brand) =>
  Object.entries(RANGES).flatMap(([category, items]) =>
    items.map((item) => ({ name: `${brand} ${item}`, category, cents: 599 + 100 * skewedBelow(180) })),
  ),
);

function order(index, second) {
  const customerIndex = skewedBelow(CUSTOMERS);
  const customer = customers[customerIndex];
  const product = popular(products);
  const quantity = 1 + Math.floor(random() * random() * random() * 12);
  const percentOff = random() < 0.3 ? any([5, 10, 15, 20]) : 0;
  const shipped = random() >= 0.03;
  return {
    order_id: 100_001 + index,
    ordered_at: timestamp(second),
    ship_date: shipped ? timestamp(second + (1 + skewedBelow(8)) * DAY).slice(0, 10) : '',
    customer_id: `C${padded(customerIndex + 1, 5)}`,
    customer: customer.name,
    city: customer.city,
    state: customer.region,
    zip: customer.zip,
    product: product.name,
    category: product.category,
    quantity,
    unit_price: dollars(product.cents),
    discount: dollars(percentOff),
    total: dollars(Math.round((quantity * product.cents * (100 - percentOff)) / 100)),
    shipping: dollars(shipped ? 399 + skewedBelow(2000) : 0),
    tracking: shipped ? `TR${padded(below(1e9), 9)}` : '',
    payment: popular(PAYMENTS),
    note: random() < 0.06 ? popular(NOTES) : '',
  };
}

const orders = [];
for (let second = FIRST_SECOND; orders.length < ORDERS; ) {
  const atNight = second % DAY < 7 * 3600;
  second += 1 + skewedBelow(atNight ? 20_000 : 7_000);
  orders.push(order(orders.length, second));
}
const lines = [Object.keys(orders[0]), ...orders.map(Object.values)].map((cells) => `${cells.map(quoted).join(',')}\n`);
writeFileSync(process.argv[2] ?? new URL('../fixtures/sales.csv', import.meta.url), lines.join(''));
