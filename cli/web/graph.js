"use strict";
// Draws a term as a graph. A shared node hangs below its lowest parent, and the others' edges reach over.

const GRAPH = {
  character: 9.1,
  padding: 16,
  height: 26,
  gap: 12,
  level: 52,
  margin: 6,
  mostNodes: 400,
  longestLabel: 22,
};

/** @param {string} tag @param {Record<string, string | number>} attributes @param {...(Node | string)} children */
function svgElement(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** @param {GraphNode} node */
function labelOf(node) {
  const letters = [...node.label];
  return letters.length > GRAPH.longestLabel
    ? letters.slice(0, GRAPH.longestLabel - 1).join("") + "…"
    : node.label;
}

/** @param {GraphNode} node */
function widthOf(node) {
  return node.label === "" ? 0 : [...labelOf(node)].length * GRAPH.character + GRAPH.padding;
}

/**
 * Each node's longest distance from the root, the parent on that way, and its number of parents.
 * @param {GraphNode[]} nodes
 */
function rankNodes(nodes) {
  const ranks = nodes.map(() => ({ level: 0, parent: -1, parents: 0, seen: 0 }));
  for (const node of nodes) for (const argument of node.arguments) ranks[argument].parents++;
  const ready = [0];
  for (const index of ready) {
    for (const argument of nodes[index].arguments) {
      const rank = ranks[argument];
      if (ranks[index].level >= rank.level)
        Object.assign(rank, { level: ranks[index].level + 1, parent: index });
      if (++rank.seen === rank.parents) ready.push(argument);
    }
  }
  return ranks;
}

/**
 * Leads each edge that skips levels through nodes without a label, which keep a lane free for it.
 * @param {GraphNode[]} nodes
 */
function withLanes(nodes) {
  const ranks = rankNodes(nodes);
  const copies = nodes.map((node) => ({ ...node }));
  nodes.forEach((node, index) => {
    copies[index].arguments = node.arguments.map((argument) => {
      let next = argument;
      for (let level = ranks[argument].level - 1; level > ranks[index].level; level--)
        next = copies.push({ label: "", sort: "", arguments: [next] }) - 1;
      return next;
    });
  });
  return copies;
}

/**
 * Puts subtrees side by side, as close as their outlines allow. Returns each node's centre, from the root's.
 * @param {GraphNode[]} nodes
 * @param {number[]} parents
 */
function spreadNodes(nodes, parents) {
  const offsets = nodes.map(() => 0);
  /** @param {number} index @returns {[number, number][]} the left and right edge at each level */
  function outline(index) {
    const children = [...new Set(nodes[index].arguments)].filter((child) => parents[child] === index);
    /** @type {[number, number][]} */
    const below = [];
    for (const child of children) {
      const edges = outline(child);
      const overlaps = edges
        .slice(0, below.length)
        .map(([left], level) => below[level][1] + GRAPH.gap - left);
      const shift = (offsets[child] = below.length === 0 ? 0 : Math.max(...overlaps));
      edges.forEach(
        ([left, right], level) => (below[level] = [below[level]?.[0] ?? left + shift, right + shift]),
      );
    }
    const middle = children.length === 0 ? 0 : offsets[children[children.length - 1]] / 2;
    for (const child of children) offsets[child] -= middle;
    const half = widthOf(nodes[index]) / 2;
    return [
      [-half, half],
      ...below.map(([left, right]) => /** @type {[number, number]} */ ([left - middle, right - middle])),
    ];
  }
  outline(0);
  /** @param {number} index @returns {number} */
  const centre = (index) => (index <= 0 ? 0 : offsets[index] + centre(parents[index]));
  return nodes.map((_, index) => centre(index));
}

/** @param {GraphNode[]} graph */
function drawGraph(graph) {
  if (graph.length > GRAPH.mostNodes)
    return element("p", "quiet", `A graph of ${graph.length} nodes is too large to draw.`);
  const nodes = withLanes(graph);
  const ranks = rankNodes(nodes);
  const xs = spreadNodes(
    nodes,
    ranks.map((rank) => rank.parent),
  );
  const ys = ranks.map((rank) => rank.level * GRAPH.level);

  const edges = nodes.flatMap((node, index) =>
    node.arguments.map((argument, place) => {
      const x = xs[index] + widthOf(node) * ((place + 1) / (node.arguments.length + 1) - 0.5);
      const [top, bottom] = [ys[index] + GRAPH.height, ys[argument]];
      const isShared = ranks[argument].parents > 1 || argument >= graph.length;
      const bend = (GRAPH.level - GRAPH.height) * 0.6;
      return svgElement("path", {
        class: isShared ? "edge shared" : "edge",
        d: `M${x},${index < graph.length ? top : ys[index]} V${top} C${x},${top + bend} ${xs[argument]},${bottom - bend} ${xs[argument]},${bottom}`,
      });
    }),
  );
  const boxes = graph.map((node, index) =>
    svgElement(
      "g",
      {
        class: `node ${node.style ?? ""} ${ranks[index].parents > 1 ? "shared" : ""}`,
        transform: `translate(${xs[index]},${ys[index]})`,
      },
      svgElement("title", {}, node.sort ? `${node.label} : ${node.sort}` : node.label),
      svgElement("rect", { x: -widthOf(node) / 2, width: widthOf(node), height: GRAPH.height, rx: 7 }),
      svgElement("text", { y: GRAPH.height / 2 }, labelOf(node)),
    ),
  );
  const left = Math.min(...nodes.map((node, index) => xs[index] - widthOf(node) / 2)) - GRAPH.margin;
  const width = Math.max(...nodes.map((node, index) => xs[index] + widthOf(node) / 2)) + GRAPH.margin - left;
  const height = Math.max(...ys) + GRAPH.height + 2 * GRAPH.margin;
  const viewBox = `${left} ${-GRAPH.margin} ${width} ${height}`;
  return svgElement(
    "svg",
    { viewBox, width, height, role: "img", "aria-label": "The term as a graph" },
    ...edges,
    ...boxes,
  );
}
