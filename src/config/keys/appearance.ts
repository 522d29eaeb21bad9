import { COSMETIC, key, optional, section } from './key.js';
import { colour, duration, filePath, flag, integer, line, oneOf, text, webUrl } from './kinds.js';

const pixels = integer(100, 100_000);
const FROM_BRAND = { cosmetic: true, shownDefault: 'from `_brand.yml`' };

export const window = section({
  width: key(
    pixels,
    1200,
    "The window's width at the first launch. Changing it drops the size that users have chosen.",
    COSMETIC,
  ),
  height: key(
    pixels,
    800,
    "The window's height at the first launch. Changing it drops the size that users have chosen.",
    COSMETIC,
  ),
});

export const icon = optional(
  filePath,
  "One square PNG, JPEG, GIF or SVG for all platforms. An SVG's text must be paths. It beats `icons`.",
  COSMETIC,
);

export const icons = section({
  mac: optional(filePath, 'The icon on macOS. An .icns file is used as it is.', COSMETIC),
  win: optional(
    filePath,
    'The icon on Windows. An .ico file of 256 pixels is used as it is.',
    COSMETIC,
  ),
  linux: optional(filePath, 'The icon on Linux.', COSMETIC),
});

export const splash = section({
  enabled: key(flag, true, 'Show the splash.', COSMETIC),
  duration: key(
    duration(0),
    1500,
    'How long the splash shows before the preloader replaces it. An app that is ready sooner shows at once, unless you set this key yourself.',
    COSMETIC,
  ),
  background: optional(colour, "The splash's background.", FROM_BRAND),
  image: optional(filePath, 'The logo on the splash and the launcher.', COSMETIC),
  text: key(text, 'Loading...', "The splash's caption.", COSMETIC),
  text_color: key(colour, '#333333', "The caption's colour.", COSMETIC),
});

export const preloader = section({
  style: key(
    oneOf(['spinner', 'bar', 'dots']),
    'spinner',
    'How the preloader, which follows the splash, shows progress.',
    COSMETIC,
  ),
  message: key(text, 'Loading application...', 'The headline while the app starts.', COSMETIC),
  background: optional(colour, "The preloader's background.", FROM_BRAND),
});

export const tray = section({
  enabled: key(flag, false, 'Add a tray icon.'),
  minimize_to_tray: key(flag, true, 'Minimising hides the window.'),
  close_to_tray: key(flag, false, 'Closing hides the window instead of quitting.'),
  tooltip: optional(line, 'The text that shows when the pointer rests on the icon.', {
    cosmetic: true,
    shownDefault: "the app's name",
  }),
  icon: optional(
    filePath,
    'The image in the tray, best a PNG. For macOS, draw it in black on transparent.',
    {
      cosmetic: true,
      shownDefault: "the app's icon",
    },
  ),
});

export const menu = section({
  enabled: key(
    flag,
    true,
    'Show the menu bar. Without it, its shortcuts are gone too, though macOS keeps Quit and the clipboard.',
  ),
  template: key(oneOf(['default', 'minimal']), 'default', 'Which menus appear.', COSMETIC),
  show_dev_tools: key(flag, false, "Add Chromium's developer tools to the View menu."),
  help_url: optional(webUrl, 'Adds Help > Documentation, which opens this address.'),
});

export const lifecycle = section({
  show_phase_details: key(flag, true, 'Show a line of detail under the headline.', COSMETIC),
  error_show_logs: key(
    flag,
    true,
    'Show the end of the log in the error view, and the error in the notice of an ended session. Copy details includes the log either way.',
  ),
  startup_timeout: key(
    duration(1000),
    180_000,
    "How long the app may take to start. Downloads, installs and a container's build do not count.",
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
    'What happens when the user has several versions of R or Python that fit. If this is true, the user chooses once. If it is false, the first is taken. If you leave it out, the user is asked only when several fit equally well and none has all the packages.',
  ),
});
