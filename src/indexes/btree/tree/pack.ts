// Cuts a run of items into nodes. What fits depends on how the items compress together, so it is found by trial.
interface Sized {
  bytes: number;
  room: number;
}

export interface Packing<Node extends Sized> {
  plan(start: number, end: number): Node;
  /** A node takes this many items even if they do not fit. */
  least: number;
  /** A better place to cut, at or a little before `end`. */
  snap?(start: number, end: number): number;
}

export interface Piece<Node> {
  node: Node;
  start: number;
  end: number;
}

/** Blocks are not padded, so a fuller node is not worth another trial. */
const FULL_ENOUGH = 0.93;
const AIM = 0.99;
/** After so many guesses the size is plainly not proportional to the count. */
const GUESSES = 4;

export const fits = ({ bytes, room }: Sized): boolean => bytes <= room;

/** The node that starts at `start`, and is nearly full or takes all up to `limit`. */
export function fillNode<Node extends Sized>(
  { plan, least, snap }: Packing<Node>,
  start: number,
  limit: number,
  guess: number,
): Piece<Node> {
  let [low, high] = [Math.min(start + least, limit), limit];
  let best: Node | undefined;
  for (let trial = 0, count = guess; low < high; trial++) {
    const aimed = trial < GUESSES ? start + Math.floor(count) : Math.ceil((low + high) / 2);
    const wanted = Math.min(Math.max(aimed, low + 1), high);
    const snapped = wanted < limit && snap ? snap(start, wanted) : wanted;
    if (best && snapped === low) break;
    const end = snapped > low ? snapped : wanted;
    const node = plan(start, end);
    if (fits(node)) [low, best] = [end, node];
    else high = end - 1;
    if (fits(node) && node.bytes >= FULL_ENOUGH * node.room && guess < limit - start) break;
    count = ((end - start) * AIM * node.room) / node.bytes;
  }
  return { node: best ?? plan(start, low), start, end: low };
}

/** As few nodes as hold the items. The last two share evenly if they can, so that the next insert finds room. */
export function split<Node extends Sized>(packing: Packing<Node>, count: number): Node[] {
  const pieces: Piece<Node>[] = [];
  for (let start = 0, guess = count; start < count; ) {
    const piece = fillNode(packing, start, count, guess);
    pieces.push(piece);
    [start, guess] = [piece.end, piece.end - start];
  }
  const nodes = pieces.map(({ node }) => node);
  if (pieces.length < 2) return nodes;
  const { start } = pieces[pieces.length - 2];
  const middle = Math.ceil((start + count) / 2);
  const halves = [packing.plan(start, middle), packing.plan(middle, count)];
  return halves.every(fits) ? [...nodes.slice(0, -2), ...halves] : nodes;
}
