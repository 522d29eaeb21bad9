import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter } from 'yaml';
import type { Scalar, YAMLMap } from 'yaml';
import { quote, type Problem } from './problem.js';
import { MEGABYTE, readTextFile } from './text-file.js';
import { MAX_DEPTH, parseYaml, Refusal, tooDeep } from './yaml-syntax.js';

/** Every scalar is the text that was typed, so `1.10` stays `1.10`: the schema knows what is due. */
export type YamlValue = string | null | YamlValue[] | YamlMap;
export interface YamlMap {
  [key: string]: YamlValue;
}

export interface YamlFile {
  root: YamlMap;
  /** By dotted path, as in `apps.0.id`. */
  lines: Map<string, number>;
}

// Once aliases are expanded. A value counts as its length plus VALUE_COST.
const MAX_EXPANDED = 4 * MEGABYTE;
const VALUE_COST = 32;
// R writes NA as `.na`.
const NULL = /^(?:|~|null|Null|NULL|\.na(?:\.[a-z]+)?)$/;

/** Reads a YAML file of keys. Undefined, with a problem, when it is broken or past a limit. */
export function readYamlFile(file: string, problems: Problem[]): YamlFile | undefined {
  const text = readTextFile(file, problems);
  if (text === undefined) return undefined;
  const lineCounter = new LineCounter();
  const lineAt = (offset: number) => Math.max(1, lineCounter.linePos(offset).line);
  try {
    const contents = parseYaml(text, lineCounter);
    const reader = new TreeReader(lineAt);
    const root = reader.read(contents, []) ?? {};
    if (Array.isArray(root) && root.length === 0) return { root: {}, lines: reader.lines };
    if (typeof root === 'object' && !Array.isArray(root)) return { root, lines: reader.lines };
    throw new Refusal(
      'The file must hold "key: value" lines, with a space after each colon.',
      contents?.range?.[0],
    );
  } catch (error) {
    const refusal = error instanceof RangeError ? tooDeep() : error;
    if (!(refusal instanceof Refusal)) throw error;
    problems.push({
      severity: 'error',
      file,
      line: text.slice(0, refusal.offset).split('\n').length,
      message: refusal.message,
    });
    return undefined;
  }
}

class TreeReader {
  readonly lines = new Map<string, number>();
  private readonly anchors = new Map<string, { value: YamlValue; size: number }>();
  private size = 0;

  constructor(private readonly lineAt: (offset: number) => number) {}

  read(node: unknown, path: string[]): YamlValue {
    if (!isNode(node)) return null;
    const offset = node.range?.[0] ?? 0;
    if (path.length > MAX_DEPTH) throw tooDeep(offset);
    if (isAlias(node)) {
      const target = this.anchors.get(node.source);
      if (!target) {
        throw new Refusal(
          `${path.join('.')}: the alias ${quote(`*${node.source}`)} has no finished anchor above it. If it is text, put it in quotes.`,
          offset,
        );
      }
      this.grow(target.size, offset);
      return structuredClone(target.value);
    }
    const sizeBefore = this.size;
    let value: YamlValue = null;
    if (isMap(node)) value = this.readMap(node, path);
    if (isSeq(node))
      value = node.items.map((item, index) => this.readAt(item, item, [...path, String(index)]));
    if (isScalar(node)) value = readScalar(node, path);
    this.grow(VALUE_COST + (typeof value === 'string' ? value.length : 0), offset);
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - sizeBefore });
    return value;
  }

  private readAt(place: unknown, node: unknown, path: string[]): YamlValue {
    if (isNode(place)) this.lines.set(path.join('.'), this.lineAt(place.range?.[0] ?? 0));
    return this.read(node, path);
  }

  private readMap(node: YAMLMap, path: string[]): YamlMap {
    const entries = new Map<string, YamlValue>();
    for (const { key, value } of node.items) {
      const offset = (isNode(key) ? key : node).range?.[0] ?? 0;
      if (!isScalar(key))
        throw new Refusal('A key must be plain text. Put text with braces in quotes.', offset);
      const name = (key.source ?? '').trim().normalize();
      const keyPath = [...path, name];
      this.grow(
        keyPath.reduce((sum, part) => sum + part.length, 0),
        offset,
      );
      if (entries.has(name)) {
        const first = this.lines.get(keyPath.join('.'));
        throw new Refusal(
          `The key ${quote(keyPath.join('.'))} is already set on line ${first}. Merge the two.`,
          offset,
        );
      }
      entries.set(name, this.readAt(key, value, keyPath));
    }
    const merged = [entries.get('<<') ?? []].flat().reverse();
    entries.delete('<<');
    const inherited = merged.flatMap((map) =>
      map && typeof map === 'object' ? Object.entries(map) : [],
    );
    return Object.fromEntries([...inherited, ...entries]);
  }

  private grow(amount: number, offset: number): void {
    this.size += amount;
    if (this.size <= MAX_EXPANDED) return;
    throw new Refusal(
      'The file holds too many values once its aliases are expanded. Use fewer aliases.',
      offset,
    );
  }
}

function readScalar(node: Scalar, path: string[]): string | null {
  const text = node.source ?? '';
  if (node.tag === '!expr') {
    throw new Refusal(
      `${path.join('.')}: R code (!expr) is not run here. Write the value itself.`,
      node.range?.[0],
    );
  }
  if (node.type !== 'PLAIN' || node.tag?.endsWith(':str') || !NULL.test(text)) return text;
  // To YAML, `background: #1f6feb` is a comment.
  const isColourKey = /background|colou?r/.test(path.join('.'));
  const colour = /^(?:[\da-f]{8}|[\da-f]{6}|[\da-f]{3})(?=\s+#|\s*$|\n)/i.exec(node.comment ?? '');
  return text === '' && isColourKey && colour ? `#${colour[0]}` : null;
}
