/** The rows of a table whose rows have one size. */
export const rowsOf = (table: Buffer, size: number): Buffer[] =>
  Array.from({ length: Math.floor(table.length / size) }, (_, index) =>
    table.subarray(index * size, (index + 1) * size),
  );

/** The rows before the one that ends the table, which is all zeros. */
export function untilEmpty(rows: Buffer[]): Buffer[] {
  const end = rows.findIndex((row) => row.every((byte) => byte === 0));
  return end === -1 ? rows : rows.slice(0, end);
}

/** The text up to the first zero byte. */
export const textOf = (bytes: Buffer): string => bytes.toString('utf8').split('\0', 1)[0]!;
