interface Node {
  parents: Node[];
  children: Node[];
  /** The longest chains above and below. */
  depth: number;
  height: number;
}

/** Which streams need which. It admits no cycle, and no chain longer than `maxChain` links. */
export class DependencyGraph {
  private readonly nodes: Node[];
  private readonly maxChain: number;

  constructor(streams: number, maxChain: number) {
    this.nodes = Array.from({ length: streams }, () => ({ parents: [], children: [], depth: 0, height: 0 }));
    this.maxChain = maxChain;
  }

  allows(child: number, parent: number): boolean {
    const [below, above] = [this.nodes[child], this.nodes[parent]];
    if (above.depth + 1 + below.height > this.maxChain) return false;
    const ancestors = new Set([above]);
    for (const node of ancestors) if (node.depth > below.depth) for (const next of node.parents) ancestors.add(next);
    return !ancestors.has(below);
  }

  link(child: number, parent: number): void {
    const [below, above] = [this.nodes[child], this.nodes[parent]];
    below.parents.push(above);
    above.children.push(below);
    extend(below, 'depth', above.depth + 1);
    extend(above, 'height', below.height + 1);
  }
}

function extend(node: Node, measure: 'depth' | 'height', length: number): void {
  if (node[measure] >= length) return;
  node[measure] = length;
  for (const next of measure === 'depth' ? node.children : node.parents) extend(next, measure, length + 1);
}
