import type { Appearance, AppCard } from '../../shared/appearance.js';
import { text } from '../../shared/messages.js';
import { announce, fromTemplate, keepIf, part, setTexts, type Screen } from '../dom.js';
import { customPage } from './custom.js';

export function splashScreen({ name, splash, customPages }: Appearance): Screen {
  const shown = () => announce(splash.text);
  if (customPages.splash) return { root: customPage(name), shown };
  const root = fromTemplate('splash');
  setTexts(root, { '.name': name, '.caption': splash.text });
  return { root, shown };
}

export function progressScreen(app: AppCard, { preloader, isSuite }: Appearance): Screen {
  const { style, message, showsDetail } = preloader;
  const root = fromTemplate('progress');
  root.dataset.style = style;
  setTexts(root, {
    '.eyebrow': app.name,
    // The moving dots take the place of typed ones.
    '.message': style === 'dots' ? message.replace(/(\.{1,3}|…)$/, '') : message,
  });
  keepIf(style === 'spinner', root, '.spinner');
  keepIf(style === 'dots', root, '.dots');
  keepIf(isSuite, root, 'button');
  part(root, '.detail').hidden = !showsDetail;
  const track = part(root, '.track');

  return {
    root,
    update({ detail, percent }) {
      const phase = showsDetail ? detail : '';
      const value = percent === undefined ? null : Math.round(Math.min(Math.max(percent, 0), 100));
      setTexts(root, {
        '.detail': phase,
        '.percent': value === null ? '' : text('window.percent', { percent: value }),
      });
      track.ariaValueNow = value === null ? null : String(value);
      track.style.setProperty('--percent', `${value ?? 0}%`);
      // In quarters, as each step would be endless chatter.
      const quarter = Math.floor((value ?? 0) / 25) * 25;
      announce(
        `${phase || message} ${quarter ? text('window.percent', { percent: quarter }) : ''}`.trim(),
      );
    },
  };
}

export const stoppingScreen = (): Screen => ({
  root: fromTemplate('stopping'),
  shown: () => announce(text('window.stopping')),
});
