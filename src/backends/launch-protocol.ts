import type { AppSpec } from '../config/manifest.js';
import type { Config } from '../config/schema.js';
import { formOf } from '../project/forms/index.js';
import { shellSecretOf } from './secret.js';

/** The launch scripts print this line once they listen. */
export const READY_LINE = 'SHINYDESK_READY';
export const READY_PATTERN = new RegExp(`\\n${READY_LINE}\\r?\\n`);

/** Answered by the launch scripts themselves, so that asking never runs the app's UI. */
export const PING_PATH = '/__shinydesk__/ping';
export const STOP_PATH = '/__shinydesk__/stop';

/** Given this, `launch.py` lets the window cache the files of packages until its value changes. */
export const PACKAGES_HEADER = 'Shinydesk-Packages';

export interface LaunchSettings {
  host: string;
  port: number;
  secret: string;
  /** `SHINYDESK_DATA_DIR`, as the app sees it. */
  dataDir: string;
  /** A Unix socket to listen on, in place of the port. */
  socket?: string;
}

/** What `launch.R` and `launch.py` read, and the author's `desktop.env`. */
export function launchEnv(
  app: AppSpec,
  config: Config,
  settings: LaunchSettings,
): Record<string, string> {
  const { kind, name } = formOf(app).launch(app);
  return {
    ...config.desktop.env,
    SHINYDESK_HOST: settings.host,
    SHINYDESK_PORT: String(settings.port),
    SHINYDESK_SOCKET: settings.socket ?? '',
    SHINYDESK_SECRET: settings.secret,
    SHINYDESK_SHELL_SECRET: shellSecretOf(settings.secret),
    SHINYDESK_DATA_DIR: settings.dataDir,
    SHINYDESK_BRIDGE: config.desktop.bridge ? '1' : '0',
    SHINYDESK_MAX_UPLOAD_MB: String(config.desktop.max_upload_mb),
    SHINYDESK_ENTRY_KIND: kind,
    SHINYDESK_ENTRY: name,
    SHINYDESK_ENTRY_FOLDER: app.entry.folder ?? '',
  };
}

/** Takes standard output chunk by chunk, and tells whether the ready line has been completed. */
export function readyLineDetector(): (chunk: string) => boolean {
  let carried = '\n';
  return (chunk) => {
    const text = carried + chunk;
    carried = text.slice(-(READY_LINE.length + 2));
    return READY_PATTERN.test(text);
  };
}
