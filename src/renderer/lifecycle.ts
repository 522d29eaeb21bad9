import type { Appearance } from '../shared/appearance.js';
import type { LifecycleState } from '../shared/states.js';
import { animate } from './animation.js';
import { announce, part, setPageLanguage, type Screen } from './dom.js';
import { applyFont, applyTheme, darkPreference } from './theme.js';
import { errorScreen } from './views/error.js';
import { launcherScreen } from './views/launcher.js';
import { packagesScreen, runtimeScreen } from './views/questions.js';
import { progressScreen, splashScreen, stoppingScreen } from './views/waiting.js';

let shown: { key: string; screen: Screen } | undefined;

window.lifecycle.onStatus((state, appearance, translation) => {
  if (!shown) {
    setPageLanguage(translation);
    document.title = appearance.name;
    applyFont(appearance.font);
  }
  // Progress changes in place, so that focus and the screen reader are left alone.
  const key = JSON.stringify(state.view === 'progress' ? [state.view, state.appId] : state);
  if (shown?.key !== key) shown = { key, screen: show(state, appearance) };
  if (state.view === 'progress') shown.screen.update?.(state);
});

function show(state: LifecycleState, appearance: Appearance): Screen {
  announce('');
  const screen = screenFor(state, appearance);
  const paint = () => applyTheme(appearance, state.view, screen.root);
  paint();
  darkPreference.onchange = paint;
  part(document, '#view').replaceChildren(screen.root);
  document.body.dataset.view = state.view;
  screen.shown?.();
  screen.root.querySelector<HTMLElement>('[data-focus]')?.focus();
  animate();
  return screen;
}

function screenFor(state: LifecycleState, appearance: Appearance): Screen {
  const app = appearance.apps.find(({ id }) => 'appId' in state && id === state.appId);
  if (state.view === 'launcher') return launcherScreen(appearance);
  if (state.view === 'stopping' || !app) return stoppingScreen();
  switch (state.view) {
    case 'splash':
      return splashScreen(appearance);
    case 'confirm-packages':
      return packagesScreen(state, app);
    case 'pick-runtime':
      return runtimeScreen(state, app, appearance);
    case 'error':
      return errorScreen(state, app, appearance);
    case 'progress':
    case 'running':
      return progressScreen(app, appearance);
  }
}
