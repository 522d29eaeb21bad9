/** Filled in by the build. */
declare const BUILT_DEFAULT_INDEX: string | undefined;

/** The index that pip named as its default when shinydesk was built. Empty if it named none. */
export const builtDefaultIndex = (): string =>
  typeof BUILT_DEFAULT_INDEX === 'string' ? BUILT_DEFAULT_INDEX : '';
