export const shinylive = {} as const;
