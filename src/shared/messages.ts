import { CATALOGUE } from './catalogue/index.js';

export type MessageKey = keyof typeof CATALOGUE;

/** A sentence, or one for each plural form of its `{count}`. */
export type Line = string | Partial<Record<Intl.LDMLPluralRule, string>>;

/** Some or all of the catalogue's lines in another language, such as `de` or `pt-BR`. */
export interface Translation {
  language: string;
  lines: Partial<Record<string, Line>>;
}

/** A line of the catalogue with the values of its placeholders: plain data, not yet in words. */
export interface Message {
  key: MessageKey;
  data?: Record<string, Value>;
}

export type Value = string | number | Message;

type Placeholders<Text> = Text extends `${string}{${infer Name}}${infer Rest}`
  ? Name | Placeholders<Rest>
  : Text extends { other: infer Other }
    ? 'count' | Placeholders<Other>
    : never;

export type DataOf<Key extends MessageKey> = Record<Placeholders<(typeof CATALOGUE)[Key]>, Value>;

/** The keys whose lines have no placeholder. */
export type PlainKey = { [Key in MessageKey]: {} extends DataOf<Key> ? Key : never }[MessageKey];

type DataArgument<Key extends MessageKey> = {} extends DataOf<Key> ? [] : [data: DataOf<Key>];

let translation: Translation | undefined;

/** Sets the language of this process or page. A line that it lacks stays English. */
export function useTranslation(chosen: Translation | undefined): void {
  translation = chosen;
}

/** The translation for the first of the user's languages that has one, unless English comes first. */
export function chooseTranslation(available: Translation[], preferred: string[]) {
  for (const tag of preferred) {
    const [base, ...details] = tag.toLowerCase().split('-');
    // zh-Hans-CN is also served by zh-Hans, by zh-CN and by zh.
    for (const wanted of [tag.toLowerCase(), ...details.map((part) => `${base}-${part}`), base]) {
      const found = available.find(({ language }) => language.toLowerCase() === wanted);
      if (found) return found;
    }
    if (base === 'en') break;
  }
  return undefined;
}

export const message = <Key extends MessageKey>(key: Key, ...[data]: DataArgument<Key>): Message =>
  data ? { key, data } : { key };

/** A line of the catalogue in the user's language. */
export const text = <Key extends MessageKey>(key: Key, ...data: DataArgument<Key>): string =>
  wordsOf(message(key, ...data));

export function wordsOf({ key, data = {} }: Message): string {
  const own = translation?.lines[key];
  const sentence =
    (own && formOf(own, translation!.language, data.count)) ||
    formOf(CATALOGUE[key], 'en', data.count);
  return sentence.replaceAll(/\{(\w+)\}/g, (placeholder, name: string) => {
    const value = Object.hasOwn(data, name) ? data[name]! : placeholder;
    return typeof value === 'object' ? wordsOf(value) : String(value);
  });
}

function formOf(line: Line, language: string, count: Value | undefined): string {
  if (typeof line === 'string') return line;
  return line[new Intl.PluralRules(language).select(Number(count))] ?? line.other ?? '';
}
