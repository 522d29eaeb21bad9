import { COSMETIC, key, optional, section } from './key.js';
import { colour, duration, filePath, flag, integer, line, oneOf, text, webUrl } from './kinds.js';

const pixels = integer(100, 100_000);
const FROM_BRAND = { cosmetic: true, shownDefault: 'from `_brand.yml`' };

export const window = section({
  width: key(pixels, 1200, 'Width of the first window.', COSMETIC),
  height: key(pixels, 800, 'Height of the first window.', COSMETIC),
});

export const icon = optional(filePath, 'One image for all platforms. It beats `icons`.', COSMETIC);

export const icons = section({
  mac: optional(filePath, 'Icon on macOS.', COSMETIC),
  win: optional(filePath, 'Icon on Windows.', COSMETIC),
  linux: optional(filePath, 'Icon on Linux.', COSMETIC),
});

export const splash = section({
  enabled: key(flag, true, 'Show the splash.', COSMETIC),
  duration: key(
    duration(0),
    1500,
    'Shortest time before the preloader replaces the splash. A ready app is held back only when this key is set.',
    COSMETIC,
  ),
  background: optional(colour, 'Background of the splash.', FROM_BRAND),
  image: optional(filePath, 'Logo.', COSMETIC),
  text: key(text, 'Loading...', 'Caption.', COSMETIC),
  text_color: key(colour, '#333333', 'Colour of the caption.', COSMETIC),
});

export const preloader = section({
  style: key(oneOf(['spinner', 'bar', 'dots']), 'spinner', 'Progress indicator.', COSMETIC),
  message: key(text, 'Loading application...', 'Headline while the runtime starts.', COSMETIC),
  background: optional(colour, 'Background of the preloader.', FROM_BRAND),
});

export const tray = section({
  enabled: key(flag, false, 'Add a tray icon.'),
  minimize_to_tray: key(flag, true, 'Minimising hides the window.'),
  close_to_tray: key(flag, false, 'Closing hides the window instead of quitting.'),
  tooltip: optional(line, 'Text shown on hover.', {
    cosmetic: true,
    shownDefault: "the app's name",
  }),
  icon: optional(filePath, 'Image in the tray.', {
    cosmetic: true,
    shownDefault: "the app's icon",
  }),
});

export const menu = section({
  enabled: key(flag, true, 'Show the menu bar.'),
  template: key(oneOf(['default', 'minimal']), 'default', 'Which menus appear.', COSMETIC),
  show_dev_tools: key(flag, false, 'Offer DevTools.'),
  help_url: optional(webUrl, 'Where the Documentation item leads.'),
});

export const lifecycle = section({
  show_phase_details: key(flag, true, 'Show a line of detail under the headline.', COSMETIC),
  error_show_logs: key(flag, true, 'Show the end of the log on the error page.'),
  startup_timeout: key(
    duration(1000),
    180_000,
    'How long the server may take to answer. Downloads and installs do not count.',
  ),
  shutdown_timeout: key(
    duration(1000),
    10_000,
    'How long the app gets to end before it is forced to.',
  ),
  custom_splash_html: optional(text, 'HTML that replaces the splash. It runs no script.', COSMETIC),
  custom_error_html: optional(
    text,
    'HTML that replaces the error view. It runs no script.',
    COSMETIC,
  ),
  prompt_before_install: key(flag, true, 'Ask before installing packages.'),
  prompt_runtime_version: optional(
    flag,
    'True: ask once which of several interpreters to use. False: never. Unset: ask only when neither a version nor installed packages single one out.',
  ),
});
