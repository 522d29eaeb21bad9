import type { Config } from '../../../config/schema.js';
import { joinPaths, splitPaths } from '../../../system/search-path.js';
import { isRLibrary } from './visible-paths.js';

export const CACHE_INSIDE = '/shinydesk/cache';

const anyOf = (...lines: string[]) => new RegExp(`^(?:${lines.join('|')})$`);

/** What programs need in order to run as they do outside. Any other variable may hold a token. */
const HARMLESS = anyOf(
  'PATH|HOME|USER|LOGNAME|SHELL|TERM|TMPDIR|TZ|TZDIR|LANG|LANGUAGE|LC_[A-Z]+|LOCALE_ARCHIVE',
  'LOCPATH|LD_LIBRARY_PATH|XDG_DATA_DIRS|FONTCONFIG_(?:FILE|PATH)|[A-Z]+_NUM_THREADS|SHINYDESK_\\w+',
  'R_(?:HOME|ARCH|LIBS(?:_USER|_SITE)?|(?:PROFILE|ENVIRON)(?:_USER)?|(?:SHARE|INCLUDE|DOC)_DIR)',
  'R_(?:GC_MEM_GROW|MIN_JIT_SCORE|NSIZE|ENABLE_JIT|MAX_VSIZE|DEFAULT_PACKAGES|PAPERSIZE|CONFIG_ACTIVE)',
  'RENV_CONFIG_AUTOLOADER_ENABLED|RETICULATE_PYTHON|RSTUDIO_PANDOC|PYPANDOC_PANDOC|QUARTO_PATH',
  'PYTHON(?:PATH|HOME|UTF8|NOUSERSITE|USERBASE|UNBUFFERED|IOENCODING|DONTWRITEBYTECODE)',
  'VIRTUAL_ENV|CONDA_PREFIX|JAVA_HOME|GDAL_DATA|PROJ_(?:LIB|DATA)|ODBCSYSINI|MPLBACKEND',
  'SSL_CERT_(?:FILE|DIR)|(?:CURL|REQUESTS)_CA_BUNDLE',
);
/** A proxy's address may hold a password, so only an app with a network gets it. */
const PROXY = /^(?:https?|ftp|all|no)_proxy$/i;

export function sandboxEnv(
  env: NodeJS.ProcessEnv,
  readPaths: string[],
  { desktop, permissions }: Config,
): NodeJS.ProcessEnv {
  const kept = Object.entries(env).filter(
    ([name]) => HARMLESS.test(name) || (permissions.network && PROXY.test(name)),
  );
  // The sandbox hides ~/.Renviron and ~/.Rprofile, so R is told of the libraries that they add.
  const libraries = [...splitPaths(env.SHINYDESK_R_LIBS), ...readPaths.filter(isRLibrary)];
  return {
    ...Object.fromEntries(kept),
    XDG_CACHE_HOME: CACHE_INSIDE,
    SHINYDESK_LAUNCH_CACHE: `${CACHE_INSIDE}/shinydesk`,
    ...desktop.env,
    SHINYDESK_R_LIBS: joinPaths(libraries),
  };
}
