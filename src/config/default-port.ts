/** Apart from the keys, so that the shell can know it without loading the schema. */
export const DEFAULT_PORT = 3838;
