import { isRecord } from '../../system/store.js';

type PlaceOf = (
  source: Record<string, unknown>,
) => { isAddress: boolean; text: string } | undefined;

/** One entry of `[tool.poetry.dependencies]` as the lines that requirements.txt would have. */
export function poetryRequirements(name: string, wish: unknown, placeOf: PlaceOf): string[] {
  return [wish].flat().flatMap((entry) => {
    const details = isRecord(entry) ? entry : { version: entry };
    if (details.optional === true) return [];
    const extras = Array.isArray(details.extras) ? `[${details.extras.join(',')}]` : '';
    const condition = poetryMarker(details);
    const marker = condition && ` ; ${condition}`;
    const place = placeOf(details);
    if (place)
      return place.isAddress
        ? `${name}${extras} @ ${place.text}${marker}`
        : place.text + extras + marker;
    return (
      name +
      extras +
      poetryVersions(typeof details.version === 'string' ? details.version : '*') +
      marker
    );
  });
}

/** Poetry's `^1.2`, `~1.2`, `1.2` and `*` in pip's terms. Alternatives have none, so any version does. */
export function poetryVersions(text: string): string {
  if (text.includes('|')) return '';
  const parts = text.replaceAll(/([=<>~^]) /g, '$1').split(/[,\s]+/);
  return parts
    .filter((part) => part && part !== '*')
    .map(pipVersion)
    .join(',');
}

function pipVersion(part: string): string {
  const [, sign, version = '', digits = ''] = /^([~^])((\d+(?:\.\d+)*).*)$/.exec(part) ?? [];
  if (!sign) return /^\d/.test(part) ? `==${part}` : part;
  const numbers = digits.split('.').map(Number);
  const firstSet = numbers.findIndex((number) => number > 0);
  const last = numbers.length - 1;
  const fixed = sign === '~' ? Math.min(1, last) : firstSet < 0 ? last : firstSet;
  return `>=${version},<${[...numbers.slice(0, fixed), (numbers[fixed] ?? 0) + 1].join('.')}`;
}

export function poetryMarker({ markers, python, platform }: Record<string, unknown>): string {
  const versions =
    typeof python === 'string' ? poetryVersions(python).split(',').filter(Boolean) : [];
  const conditions = [
    ...versions.map((version) => version.replace(/^(\D+)(.*)$/, 'python_version $1 "$2"')),
    ...(typeof platform === 'string' ? [`sys_platform == "${platform}"`] : []),
    ...(typeof markers === 'string' ? [`(${markers})`] : []),
  ];
  return conditions.join(' and ');
}
