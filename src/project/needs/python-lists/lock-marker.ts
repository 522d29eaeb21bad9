const PIECE = /(?:"[^"]*"|'[^']*'|[^\s()"'])+|[()]/g;
const MAX_PIECES = 1000;

/** True and false hold on every computer. */
type Condition = string | boolean;

/**
 * A lock's marker for an install of only these groups and this extra: empty if it always holds,
 * false if it never does. No installer takes a marker that asks about groups.
 */
export function withoutChoices(
  marker: string,
  { groups = [], extra = '' }: { groups?: string[]; extra?: string } = {},
): string | false {
  const pieces = marker.match(PIECE) ?? [];
  if (!/\b(?:extras?|dependency_groups)\b/.test(marker) || pieces.length > MAX_PIECES)
    return marker;

  function joined(word: 'and' | 'or', readPart: () => Condition): Condition {
    const parts = [readPart()];
    while (pieces[0] === word && pieces.shift()) parts.push(readPart());
    const decisive = word === 'or';
    if (parts.includes(decisive)) return decisive;
    return parts.filter((part) => typeof part === 'string').join(` ${word} `) || !decisive;
  }
  const either = (): Condition => joined('or', () => joined('and', single));
  function single(): Condition {
    if (pieces[0] === '(') {
      pieces.shift();
      const inner = either();
      pieces.shift();
      return typeof inner === 'string' && inner.includes(' or ') ? `(${inner})` : inner;
    }
    const end = pieces.findIndex((piece) => ['and', 'or', ')'].includes(piece));
    const comparison = pieces.splice(0, end < 0 ? pieces.length : end).join(' ');
    const [, name = '', not, set] =
      /^["'](.*)["'] ?(not )?in (extras|dependency_groups)$/.exec(comparison) ?? [];
    if (set) return (set !== 'extras' && groups.includes(name)) === !not;
    const [, sign, wanted] = /^extra ?([=!])= ?["'](.*)["']$/.exec(comparison) ?? [];
    return sign ? (wanted === extra) === (sign === '=') : comparison;
  }
  const left = either();
  return left === true ? '' : left;
}
