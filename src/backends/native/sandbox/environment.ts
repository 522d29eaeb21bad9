import { joinPaths, splitPaths } from '../../../system/search-path.js';
import { isRLibrary } from './visible-paths.js';

export const CACHE_INSIDE = '/shinydesk/cache';

// They name sockets and folders that the sandbox lacks.
const SESSION_VARIABLE =
  /^(DISPLAY|XAUTHORITY|WAYLAND_.*|DBUS_.*|SSH_A.*|GPG_AGENT_INFO|SESSION_MANAGER|PULSE_SERVER|XDG_RUNTIME_DIR|XDG_\w+_HOME)$/;

export function sandboxEnv(env: NodeJS.ProcessEnv, readPaths: string[]): NodeJS.ProcessEnv {
  const kept = Object.entries(env).filter(([name]) => !SESSION_VARIABLE.test(name));
  // The sandbox hides ~/.Renviron and ~/.Rprofile, so R is told of the libraries that they add.
  const libraries = [...splitPaths(env.SHINYDESK_R_LIBS), ...readPaths.filter(isRLibrary)];
  return {
    ...Object.fromEntries(kept),
    XDG_CACHE_HOME: CACHE_INSIDE,
    SHINYDESK_R_LIBS: joinPaths(libraries),
  };
}
