import { allKeys, isDefault } from '../config/all-keys.js';
import type { AppSpec } from '../config/manifest.js';
import type { ConfigFile } from '../config/read-config.js';
import { STRATEGIES, strategiesOf } from './strategies.js';

/** Warns of each key that is set, though only strategies which no app takes read it. */
export function warnOfOthersKeys({ stated, config, report }: ConfigFile, apps: AppSpec[]): void {
  const taken: string[] = strategiesOf(apps).map(([name]) => name);
  for (const [key] of taken.length > 0 ? allKeys() : []) {
    if (!stated.has(key) || isDefault(key, config)) continue;
    const readers = Object.entries(STRATEGIES)
      .filter(([, { ownKeys = [] }]) => ownKeys.some((own) => `${key}.`.startsWith(`${own}.`)))
      .map(([name]) => name);
    if (readers.length === 0 || readers.some((name) => taken.includes(name))) continue;
    report.warn(
      key,
      `has no effect with the ${taken.join(' or ')} strategy. Remove it, or choose ${readers.join(' or ')}.`,
    );
  }
}
