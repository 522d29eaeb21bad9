import { environment } from './compound-kinds.js';
import { key, section } from './key.js';
import { flag, integer, listOf, oneOf, scalar } from './kinds.js';

const extension = scalar(
  'extensions',
  'a file extension such as csv',
  (value) => /^(?:\*?\.)?([a-z\d][\w+-]*(?:\.[\w+-]+)*)$/.exec(value.trim().toLowerCase())?.[1],
);

const origin = scalar(
  'origins',
  'an origin such as https://login.example.org, with no path or wildcard',
  (value) => {
    if (!/^https?:\/\/[^\s*@]+$/i.test(value.trim()) || !URL.canParse(value)) return undefined;
    const address = new URL(value);
    return address.href === `${address.origin}/` ? address.origin : undefined;
  },
);

const XDG =
  'desktop|documents|download|music|pictures|public-share|videos|templates|config|cache|data|run';
const FOLDER = new RegExp(
  String.raw`^(?:host(?:-os|-etc)?|(?:home|~|xdg-(?:${XDG}))(?:/[^:;\p{Cc}]*)?|/[^:;\p{Cc}]+)(?::(?:ro|rw|create))?$`,
  'u',
);

const folder = scalar(
  'folders',
  'home, host, a name such as xdg-documents, ~/folder or /folder, without "..", and optionally :ro, :rw or :create',
  (value) => {
    const typed = value.trim();
    const climbs = typed.split(/[/:]/).includes('..');
    return FOLDER.test(typed) && !climbs && !/^xdg-run\/*(?::|$)/.test(typed) ? typed : undefined;
  },
);

const usbId = scalar(
  '`vendor:product`',
  'vendor:product, four hexadecimal digits each, such as 2341:0043',
  (value) => /^[\da-f]{4}:[\da-f]{4}$/.exec(value.trim().toLowerCase())?.[0],
);

export const desktop = section({
  bridge: key(
    flag,
    false,
    "Let server code use the desktop through the `shinydesk` package, and give the app's page `window.desktop`.",
  ),
  file_associations: key(listOf(extension), [], 'The kinds of file that open with the app.'),
  allowed_origins: key(
    listOf(origin),
    [],
    "Sign-in sites that may load inside the window. They get neither `window.desktop` nor the app's secret.",
  ),
  max_upload_mb: key(
    integer(1, 1_000_000),
    2048,
    'The largest upload in megabytes, unless an R app sets `shiny.maxRequestSize` itself.',
  ),
  writable_app_dir: key(
    flag,
    false,
    'Run from a copy for each user, for apps that write beside their source. An update keeps what the user wrote.',
  ),
  spare_interpreter: key(
    flag,
    true,
    "While a suite's launcher shows, keep R or Python ready with Shiny loaded, so that an app opens sooner.",
  ),
  env: key(
    environment,
    {},
    "Variables for the app's process. Anyone with the built app can read them.",
  ),
});

export const permissions = section({
  sandbox: key(
    flag,
    false,
    'Confine R and Python on Linux. It has no effect on Windows and macOS.',
  ),
  network: key(flag, true, 'Let the app reach the network.'),
  filesystem: key(
    listOf(folder),
    [],
    "The folders that a confined app sees, in Flatpak's spelling, such as `xdg-documents/reports`, `~/data:ro`, `/mnt/lab`, `home`, or `host` for all files.",
  ),
  devices: key(
    listOf(oneOf(['camera', 'microphone', 'geolocation', 'serial'])),
    [],
    'The devices that the page may ask for.',
  ),
  usb: key(
    listOf(usbId),
    [],
    'The USB devices that the page may ask for. If you list any, only these are offered as serial ports too.',
  ),
});
