import type { Problem } from '../../config/problem.js';
import { readTextFile } from '../../config/text-file.js';
import { statementsOf } from './python-imports/statements.js';
import { normalName, type Requirement } from './python-requirement.js';

const SOURCE_LIMIT_MB = 16;

/** The functions of `shiny.ui` that Shiny 1.0 removed, and what took their place. */
const REMOVED: Record<string, string> = {
  panel_sidebar: 'use ui.sidebar()',
  panel_main: 'give its contents to ui.layout_sidebar()',
  nav: 'use ui.nav_panel()',
  navset_tab_card: 'use ui.navset_card_tab()',
  navset_pill_card: 'use ui.navset_card_pill()',
};
const CALL = new RegExp(
  String.raw`(?<![\w.])(?:shiny\.)?ui\.(${Object.keys(REMOVED).join('|')}) ?\(`,
);
// The author has chosen a version if the list gives an upper limit, or rules out the old ones.
const ALLOWS_OLD_AND_NEW = /^(?:>=?0|!=)/;

/** Holds Shiny below 1.0 for code that only those versions run, unless a list settles the version. */
export function oldShinyFor(
  files: string[],
  packages: Requirement[],
  problems: Problem[],
): Requirement[] {
  const isSettled = packages.some(
    ({ name, url, path, versions }) =>
      normalName(name) === 'shiny' &&
      (url || path || versions.some((one) => !ALLOWS_OLD_AND_NEW.test(one))),
  );
  for (const file of isSettled ? [] : files) {
    const text = readTextFile(file, [], SOURCE_LIMIT_MB) ?? '';
    // Code that asks which functions there are runs on either.
    if (!CALL.test(text) || /(?:has|get)attr\((?:shiny\.)?ui\b/.test(text)) continue;
    for (const { code, line } of statementsOf(text)) {
      const name = CALL.exec(code)?.[1];
      if (!name) continue;
      const message = `Shiny 1.0 removed ui.${name}(), so an older Shiny is installed for this app. Shinylive brings a newer one, on which it will not start. To run on any, ${REMOVED[name]}.`;
      problems.push({ severity: 'warning', file, line, message });
      return [{ name: 'shiny', extras: [], versions: ['<1'], foundIn: { file, line } }];
    }
  }
  return [];
}
