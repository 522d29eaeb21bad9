// Runs inside the app's page, so it must stand alone.

/**
 * Opens a tab or a folded panel that has not been open yet, and gives its label. What a user could
 * not click is left alone, such as the later pages of a wizard, and so is each button of the app's.
 */
export function openNextTab(): string | undefined {
  const TOGGLES = ['tab', 'pill', 'list', 'collapse', 'modal']
    .flatMap((kind) => [`[data-toggle=${kind}]`, `[data-bs-toggle=${kind}]`])
    .concat('[role=tab]', 'details > summary', '.bslib-sidebar-layout > .collapse-toggle');
  const NOT_TABS =
    '.action-button, .navbar-toggle, .navbar-toggler, a[href]:not([href^="#"], [href=""])';
  const DISABLED = '.disabled, :disabled, [aria-disabled=true]';
  const MENUS = '.dropdown-menu, .treeview-menu, .nav-treeview, .navbar-collapse';
  // Bootstrap 3 marks each tab inside a panel that it opens as selected, so there only the class tells.
  const OPEN =
    'li.active > a, .active, [open] > summary, :is([aria-selected=true], [aria-expanded=true]):not([data-toggle=tab], [data-toggle=pill])';
  const PANELS = '.tab-pane, .collapse, details';

  interface Tour {
    /** The step at which each tab was first in reach. */
    found: Map<string, number>;
    visited: Set<string>;
    step: number;
  }
  const page = window as { __shinydeskTour?: Tour };
  const tour = (page.__shinydeskTour ??= { found: new Map(), visited: new Set(), step: 0 });
  tour.step++;

  function ancestry(element: Element | null): Element[] {
    return element ? [element, ...ancestry(element.parentElement)] : [];
  }
  const isInReach = (tab: Element) =>
    ancestry(tab).every((each) => getComputedStyle(each).display !== 'none' || each.matches(MENUS));

  // Known by name and place, as the server may draw the same tabs again.
  const counts = new Map<string, number>();
  const tabs = [...document.querySelectorAll<HTMLElement>(TOGGLES.join())].flatMap((tab) => {
    const label = tab.textContent?.trim().replaceAll(/\s+/g, ' ') || tab.title;
    const panels = ancestry(tab).filter((each) => each.matches(PANELS));
    const path = panels.map((panel) => panel.getAttribute('data-value'));
    const name = JSON.stringify([tab.dataset.value ?? label.replaceAll(/\d/g, ''), path]);
    counts.set(name, (counts.get(name) ?? 0) + 1);
    const key = `${name}${counts.get(name)}`;
    if (tab.matches(NOT_TABS) || tab.closest(DISABLED) || !isInReach(tab)) return [];
    if (tab.matches(OPEN)) tour.visited.add(key);
    if (!tour.found.has(key)) tour.found.set(key, tour.step);
    return tour.visited.has(key) ? [] : { tab, key, label, depth: panels.length };
  });
  // What the open tab holds comes first, as it is out of reach once another is opened.
  const [next] = tabs.toSorted(
    (a, b) => tour.found.get(b.key)! - tour.found.get(a.key)! || b.depth - a.depth,
  );
  if (!next) return undefined;
  tour.visited.add(next.key);
  next.tab.click();
  return next.label;
}
