/** `npm run soak` sets this; `npm run test:system` runs the short form. */
export const CYCLES = Number(process.env.SOAK_CYCLES ?? 9);
export const SEED = Number(process.env.SEED ?? 20_261_218);
export const isLong = CYCLES >= 100;
