import path from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { CATALOGUE } from '../shared/catalogue/index.js';
import type { Line, Translation } from '../shared/messages.js';
import { namesIn } from '../system/files.js';
import { KeyReport } from './key-report.js';
import { asWarning, quote, type Problem } from './problem.js';
import { readYamlFile, type YamlValue } from './yaml-file.js';

const ENGLISH = new Map<string, Line>(Object.entries(CATALOGUE));
const PLURAL_FORMS = ['zero', 'one', 'two', 'few', 'many', 'other'] as const;

export const translationFileName = (language: string) => `shinydesk-messages.${language}.yml`;

/** The usual spelling of a language's tag: `pt_br` gives `pt-BR`. Undefined for what is no tag. */
export function languageTag(typed: string): string | undefined {
  if (!/^[a-z]{2,3}([-_][a-z]{4})?([-_]([a-z]{2}|\d{3}))?$/i.test(typed)) return undefined;
  return Intl.getCanonicalLocales(typed.replaceAll('_', '-'))[0];
}

/** The translations beside the config file. A faulty line stays English, so faults only warn. */
export function readTranslations(root: string, problems: Problem[]): Translation[] | undefined {
  const translations: Translation[] = [];
  const found: Problem[] = [];
  for (const name of namesIn(root).toSorted()) {
    if (!/^_?shinydesk[-_]messages.*\.ya?ml(\.txt)?$/i.test(name)) continue;
    const file = path.join(root, name);
    const skip = (message: string) => found.push({ severity: 'warning', file, message });
    const language = languageTag(/^shinydesk-messages\.(.+)\.ya?ml$/i.exec(name)?.[1] ?? '');
    if (!language) {
      skip(
        `This file is not read. Name it after its language, as in ${translationFileName('pt-BR')}.`,
      );
    } else if (translations.some((other) => other.language === language)) {
      skip(`This file is not read, as there is another one for ${language}. Merge the two.`);
    } else {
      translations.push({ language, lines: readLines(file, found) });
    }
  }
  problems.push(...found.map(asWarning));
  return translations.length > 0 ? translations : undefined;
}

/** The English catalogue as a file to translate, with the plural forms that the language has. */
export function starterTranslation(language: string): string {
  const { pluralCategories } = new Intl.PluralRules(language).resolvedOptions();
  const forms = PLURAL_FORMS.filter((form) => pluralCategories.includes(form));
  const entries = [...ENGLISH].map(([key, line]) => {
    if (typeof line === 'string') return `${key}: ${JSON.stringify(line)}`;
    const lines = forms.map((form) => `  ${form}: ${JSON.stringify(line[form] ?? line.other)}`);
    return [`${key}:`, ...lines].join('\n');
  });
  return `# Translate the text between the quotes. Keep the keys, and each {placeholder}, as they are.
# A line that you delete is shown in English. "shinydesk check" finds mistakes.

${entries.join('\n')}
`;
}

function readLines(file: string, problems: Problem[]): Translation['lines'] {
  const yaml = readYamlFile(file, problems);
  const report = new KeyReport(file, problems, yaml?.lines);
  const lines: Record<string, Line> = {};
  const seen = new Set<string>();
  for (const [typedKey, value] of leavesOf(yaml?.root ?? {})) {
    const form = ENGLISH.has(typedKey)
      ? undefined
      : PLURAL_FORMS.find((each) => typedKey.endsWith(`.${each}`));
    const key = form ? typedKey.slice(0, -form.length - 1) : typedKey;
    const slot = `${key}.${form ?? 'other'}`;
    const fault = seen.has(slot) ? 'is set twice. Remove one of them.' : faultOf(key, form, value);
    seen.add(slot);
    if (fault) report.warn(typedKey, fault);
    else if (typeof ENGLISH.get(key) === 'string') lines[key] = String(value).trim();
    else lines[key] = { ...(lines[key] as object), [form ?? 'other']: String(value).trim() };
  }
  for (const [key, line] of Object.entries(lines)) {
    if (typeof line === 'string' || line.other) continue;
    report.warn(key, 'stays English, as it lacks the plural form "other". Add that form.');
    delete lines[key];
  }
  return lines;
}

type Leaf = string | null | unknown[];

/** Each value with its dotted key, so that flat and nested keys read alike. */
function leavesOf(value: YamlValue, keys: string[] = []): [string, Leaf][] {
  if (value === null || typeof value === 'string' || Array.isArray(value))
    return [[keys.join('.'), value]];
  return Object.entries(value).flatMap(([key, inner]) => leavesOf(inner, [...keys, key]));
}

/** What is wrong with one line of a translation, and the remedy. */
function faultOf(key: string, form: string | undefined, value: Leaf): string | undefined {
  const english = ENGLISH.get(key);
  if (english === undefined) {
    const typed = key.slice(0, 100);
    const nearest = closest(typed, [...ENGLISH.keys()]);
    const remedy =
      distance(typed, nearest) <= 3
        ? `Did you mean ${nearest}?`
        : '"shinydesk init --messages en" writes a file with every key.';
    return `is not a key of the catalogue. ${remedy}`;
  }
  const isPlural = typeof english !== 'string';
  if (form && !isPlural)
    return `is a plural form, but ${key} counts nothing. Give it one sentence.`;
  if (typeof value !== 'string' || !value.trim())
    return 'has no text, so it stays English. Put its text in quotes, or remove it.';

  const needed = placeholdersIn(isPlural ? (english.other ?? '') : english);
  const allowed = new Set(isPlural ? ['{count}', ...needed] : needed);
  const used = placeholdersIn(value);
  const unknown = used.find((each) => !allowed.has(each));
  if (unknown) {
    const remedy = allowed.size > 0 ? `Use only ${[...allowed].join(', ')}.` : 'Remove it.';
    return `stays English, as it has the unknown placeholder ${quote(unknown)}. ${remedy}`;
  }
  // A plural form may spell its number out.
  const missing = needed.find((each) => !used.includes(each) && !(isPlural && each === '{count}'));
  return missing && `stays English, as it lacks the placeholder ${missing}. Add it.`;
}

const placeholdersIn = (sentence: string): string[] => sentence.match(/\{[^{}]*\}/g) ?? [];
