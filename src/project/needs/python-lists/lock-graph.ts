export interface Edge<Node> {
  to: Node;
  marker?: string;
  extras: string[];
}

/** The ways in which a package is needed. Each is a set of markers that must all hold. */
type Ways = string[][];

const MAX_WAYS = 16;
const MAX_MARKER = 2000;

/**
 * The packages that `roots` lead to, each with the marker under which it is needed. One that is
 * needed in very many ways is left out, and the installer picks its version.
 */
export function neededPackages<Node>(
  roots: Edge<Node>[],
  edgesOf: (node: Node, extra: string) => Edge<Node>[],
): Map<Node, string> {
  // By package, then by extra. The empty extra is the package itself.
  const reached = new Map<Node, Map<string, Ways>>();
  const tangled = new Set<Node>();
  const queue = roots.map((edge) => ({ edge, before: [] as string[] }));
  for (const { edge, before } of queue) {
    const way = [...new Set([...before, ...(edge.marker ? [edge.marker] : [])])];
    const parts = reached.get(edge.to) ?? new Map<string, Ways>();
    reached.set(edge.to, parts);
    for (const extra of ['', ...edge.extras]) {
      const known = parts.get(extra) ?? [];
      if (known.some((other) => covers(other, way))) continue;
      const kept = known.filter((other) => !covers(way, other));
      if (kept.length >= MAX_WAYS) {
        tangled.add(edge.to);
        continue;
      }
      parts.set(extra, [...kept, way]);
      for (const next of edgesOf(edge.to, extra)) queue.push({ edge: next, before: way });
    }
  }
  const markers = [...reached].map(([node, parts]) => [node, markerOf(parts.get('')!)] as const);
  return new Map(
    markers.filter(
      ([node, marker]) => !marker || (!tangled.has(node) && marker.length < MAX_MARKER),
    ),
  );
}

const covers = (wide: string[], narrow: string[]) => wide.every((one) => narrow.includes(one));

const markerOf = (ways: Ways) =>
  ways
    .map((way) =>
      way.map((one) => (way.length > 1 && /\bor\b/.test(one) ? `(${one})` : one)).join(' and '),
    )
    .join(' or ');

export function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
