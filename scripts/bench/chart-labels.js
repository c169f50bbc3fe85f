// Finds each point's label a place where it covers no point and no other label.
const LETTER_WIDTH = 6.6;
const LINE_HEIGHT = 13;
const POINT_RADIUS = 5;
/** Right, left, above, below, and then the corners. */
const DIRECTIONS = [0, 4, 6, 2, 7, 5, 1, 3].map((eighth) =>
  [Math.cos, Math.sin].map((part) => part((eighth * Math.PI) / 4)),
);
/** Past the first, a line leads from the point to its label. */
const DISTANCES = [7, 18, 30, 44, 60];

function overlap(a, b) {
  const shared = (start, length) => Math.min(a[start] + a[length], b[start] + b[length]) - Math.max(a[start], b[start]);
  return Math.max(shared('x', 'width'), 0) * Math.max(shared('y', 'height'), 0);
}

function candidates({ label, x, y }) {
  const [width, height] = [label.length * LETTER_WIDTH + 4, LINE_HEIGHT];
  return DISTANCES.flatMap((distance, step) =>
    DIRECTIONS.map(([across, down]) => {
      const anchor = [x + across * distance, y + down * distance];
      const [side, level] = [across, down].map((part) => (Math.round(part) - 1) / 2);
      return {
        box: { x: anchor[0] + side * width, y: anchor[1] + level * height, width, height },
        leader: step > 0 && anchor,
      };
    }),
  );
}

export function placeLabels(points, { width, height }) {
  const area = { x: 0, y: 0, width, height };
  const side = 2 * POINT_RADIUS;
  const taken = points.map(({ x, y }) => ({ x: x - POINT_RADIUS, y: y - POINT_RADIUS, width: side, height: side }));
  const hidden = ({ box }) =>
    Math.round(taken.reduce((sum, other) => sum + overlap(box, other), box.width * box.height - overlap(box, area)));
  return points.map((point) => {
    const best = candidates(point).reduce((best, next) => (hidden(next) < hidden(best) ? next : best));
    taken.push(best.box);
    return best;
  });
}
