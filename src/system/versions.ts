const numbersOf = (version: string) =>
  (/\d+(?:[.-]\d+)*/.exec(version)?.[0] ?? '0').split(/[.-]/).map(Number);

/** Orders the versions of interpreters and of R packages, in which `-` is as good as `.`. */
export function compareVersions(a: string, b: string): number {
  const [left, right] = [numbersOf(a), numbersOf(b)];
  for (let i = 0; i < Math.max(left.length, right.length); i++) {
    const difference = (left[i] ?? 0) - (right[i] ?? 0);
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

export const minorVersion = (version: string): string => numbersOf(version).slice(0, 2).join('.');

/** Whether `4.3.1` is of the series `4`, `4.3` or `4.3.1`. */
export function isOfSeries(version: string, series: string): boolean {
  const numbers = numbersOf(version);
  return numbersOf(series).every((number, i) => number === (numbers[i] ?? 0));
}

/** Tests a constraint such as `>=3.10,<3.13` or `~=3.11`. An unreadable clause is ignored. */
export function satisfies(version: string, constraint: string): boolean {
  return constraint.split(',').every((clause) => {
    const [, operator, bound] = /^\s*([<>]=?|[=!~]=|\^)\s*(\d[\d.-]*)/.exec(clause) ?? [];
    if (!bound) return true;
    const order = compareVersions(version, bound);
    const numbers = numbersOf(bound);
    if (operator === '>=') return order >= 0;
    if (operator === '>') return order > 0;
    if (operator === '<=') return order <= 0;
    if (operator === '<') return order < 0;
    if (operator === '==') return isOfSeries(version, bound);
    if (operator === '!=') return !isOfSeries(version, bound);
    const series = numbers.slice(0, operator === '^' ? 1 : Math.max(1, numbers.length - 1));
    return order >= 0 && isOfSeries(version, series.join('.'));
  });
}
