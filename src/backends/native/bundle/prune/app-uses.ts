import fs from 'node:fs';
import { walkShipped, type ExclusionRules } from '../../../../project/exclusions.js';
import type { Language } from '../../../../shared/states.js';
import { attempt } from '../../../../system/failure.js';
import { unique } from '../../../../system/lists.js';
import { python } from './python.js';
import { r } from './r.js';
import { ACTIVITIES, type Activity } from './rules.js';
import type { PrunedLanguage, Uses } from './survey.js';

export const PRUNED_LANGUAGES: Record<Language, PrunedLanguage> = { r, python };

const LARGEST_CODE_FILE = 16 << 20;

/** The text of each file of code that is shipped from a project. */
export function codeIn(language: Language, rules: ExclusionRules): string[] {
  const { codeFiles } = PRUNED_LANGUAGES[language];
  return [...walkShipped(rules.root, rules)].flatMap((entry) => {
    if (entry.kind !== 'file' || !codeFiles.test(entry.path)) return [];
    if (entry.stats.size > LARGEST_CODE_FILE) return [];
    // Only ASCII is looked for, which is the same in UTF-16 but for its zeros.
    const text = attempt(() => fs.readFileSync(entry.source, 'latin1')) ?? '';
    return text.replace(/^(\xEF\xBB\xBF|\xFF\xFE|\xFE\xFF)/, '').replaceAll('\0', '');
  });
}

export function usesOf(language: Language, code: string[]): Uses {
  const signs = ACTIVITIES[language];
  return {
    activities: (Object.keys(signs) as Activity[]).filter((activity) =>
      code.some((text) => signs[activity]!.code.test(text)),
    ),
    named: unique(code.flatMap((text) => PRUNED_LANGUAGES[language].namedIn(text))).sort(),
  };
}
