export const unique = <T>(items: T[]): T[] => [...new Set(items)];
