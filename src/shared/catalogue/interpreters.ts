export const interpreters = {} as const;
