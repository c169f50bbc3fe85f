// Size against time, as SVG: a column of panels for each large table, and a row for each kind of work.
import { formatBytes, formatSeconds } from '../../dist/cli/quantities.js';
import { svgText } from '../../dist/plot/svg.js';
import { placeLabels } from './chart-labels.js';
import { FIGURES, isFrc, wholeTableTools } from './figures.js';

const WORK = { compress: 'compress', restore: 'restore', scan: 'scan on one thread', row: 'read one row' };
const PANEL = { width: 450, height: 310 };
const AREA = { left: 60, top: 36, width: 365, height: 240 };
const HEADING_HEIGHT = 30;
const COLOURS = { frc: '#c2410c', peer: '#1e4e79', grid: '#e5e5e5', axis: '#666' };
/** Room beyond the outermost points, as a share of their span. */
const MARGIN = 0.12;
const MAX_TICKS = 6;

const round = (value) => +value.toFixed(1);
const shortened = (label) => label.replace(/\.0+ /, ' ');

function logScale(values, length) {
  const [least, most] = [Math.min(...values), Math.max(...values)].map(Math.log10);
  const margin = Math.max(most - least, 1) * MARGIN;
  const [low, high] = [least - margin, most + margin];
  const place = (value) => (length * (Math.log10(value) - low)) / (high - low);
  const decades = Array.from({ length: Math.ceil(high - low) + 1 }, (_, at) => 10 ** (Math.floor(low) + at));
  const ticksAt = (steps) =>
    decades
      .flatMap((decade) => steps.map((step) => step * decade))
      .filter((tick) => place(tick) >= 0 && place(tick) <= length);
  const fine = ticksAt([1, 2, 5]);
  return { place, ticks: fine.length <= MAX_TICKS ? fine : ticksAt([1]) };
}

function panel({ name, vsAll }, work) {
  const { width, height } = AREA;
  const tools = wholeTableTools(vsAll).filter((tool) => FIGURES[work](tool) !== undefined);
  const time = logScale(tools.map(FIGURES[work]), width);
  const size = logScale(tools.map(FIGURES.size), height);
  const heightOf = (bytes) => round(height - size.place(bytes));
  const points = tools.map((tool) => ({
    label: tool.name,
    x: round(time.place(FIGURES[work](tool))),
    y: heightOf(tool.bytes),
    colour: isFrc(tool) ? COLOURS.frc : COLOURS.peer,
  }));
  const tickLabel = (label, place) => svgText(shortened(label), `${place} fill="${COLOURS.axis}"`);
  return [
    svgText(`${name}: ${WORK[work]}`, 'y="-10" font-size="14" font-weight="bold"'),
    ...time.ticks.flatMap((tick) => [
      `<path d="M${round(time.place(tick))} 0v${height}" stroke="${COLOURS.grid}"/>`,
      tickLabel(formatSeconds(tick), `x="${round(time.place(tick))}" y="${height + 16}" text-anchor="middle"`),
    ]),
    ...size.ticks.flatMap((tick) => [
      `<path d="M0 ${heightOf(tick)}h${width}" stroke="${COLOURS.grid}"/>`,
      tickLabel(formatBytes(tick), `x="-6" y="${round(heightOf(tick) + 4)}" text-anchor="end"`),
    ]),
    `<path d="M0 0V${height}H${width}" fill="none" stroke="${COLOURS.axis}"/>`,
    ...placeLabels(points, AREA).flatMap(({ box, leader }, at) => {
      const { label, x, y, colour } = points[at];
      return [
        ...(leader
          ? [`<path d="M${x} ${y}L${leader.map(round).join(' ')}" stroke="${colour}" stroke-width="0.6"/>`]
          : []),
        `<circle cx="${x}" cy="${y}" r="4" fill="${colour}"/>`,
        svgText(
          label,
          `x="${round(box.x + box.width / 2)}" y="${round(box.y + box.height - 3)}" text-anchor="middle" fill="${colour}"`,
        ),
      ];
    }),
  ];
}

export function drawChart(results) {
  const drawn = results.some(({ large }) => large) ? results.filter(({ large }) => large) : results;
  const works = Object.keys(WORK);
  const [width, height] = [PANEL.width * drawn.length, HEADING_HEIGHT + PANEL.height * works.length];
  const panels = drawn.flatMap((result, column) =>
    works.flatMap((work, row) => [
      `<g transform="translate(${column * PANEL.width + AREA.left} ${HEADING_HEIGHT + row * PANEL.height + AREA.top})">`,
      ...panel(result, work),
      '</g>',
    ]),
  );
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="Helvetica, Arial, sans-serif" font-size="12">`,
    '<title>Size against time</title>',
    `<path d="M0 0H${width}V${height}H0z" fill="white"/>`,
    svgText('Size against time, on log scales. Down and left is better.', `x="${AREA.left}" y="22" font-size="14"`),
    ...panels,
    '</svg>\n',
  ].join('\n');
}
