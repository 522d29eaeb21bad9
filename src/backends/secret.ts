import { randomBytes } from 'node:crypto';

/** The name is R Shiny's own, which checks it on static files too. */
export const SECRET_HEADER = 'Shiny-Shared-Secret';

export const newSecret = (): string => randomBytes(32).toString('hex');
