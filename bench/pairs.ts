export interface Comparison {
  ours: number;
  theirs: number;
  /** The median of each pair's ratio, with the first and third quartile. */
  ratio: number;
  spread: [number, number];
}

export function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * share;
  const [below = NaN, above = NaN] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

export const median = (values: number[]): number => quantile(values, 0.5);

/** Measures both sides in turn, swapping who goes first, so that drift hits both alike. */
export async function measurePairs<A, B = A>(
  count: number,
  ours: () => Promise<A>,
  theirs: () => Promise<B>,
): Promise<[A, B][]> {
  const pairs: [A, B][] = [];
  for (let index = 0; index < count; index++) {
    const early = index % 2 === 1 ? await theirs() : undefined;
    pairs.push([await ours(), early ?? (await theirs())]);
  }
  return pairs;
}

export function compare(pairs: [number, number][]): Comparison {
  const ratios = pairs.map(([ours, theirs]) => ours / theirs);
  return {
    ours: median(pairs.map(([ours]) => ours)),
    theirs: median(pairs.map(([, theirs]) => theirs)),
    ratio: median(ratios),
    spread: [quantile(ratios, 0.25), quantile(ratios, 0.75)],
  };
}
