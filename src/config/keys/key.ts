import { z } from 'zod';

/** A kind of value: how it is checked, and how the reference and editors describe it. */
export interface Kind<T> {
  /** Gets every scalar as the text that the author typed. */
  schema: z.ZodType<T>;
  label: string;
  /** The JSON Schema of what an author may type. */
  json: Record<string, unknown>;
}

export interface KeyOptions {
  /** A bad value only warns and takes the default. */
  cosmetic?: boolean;
  /** What the reference shows as the default, when that is worked out later. */
  shownDefault?: string;
}

export interface KeyInfo extends KeyOptions {
  description: string;
  label: string;
  json: Record<string, unknown>;
  /** Undefined for a required key. */
  fallback?: unknown;
}

export const keyInfo = new WeakMap<z.ZodType, KeyInfo>();

/** A key with a default. */
export function key<T>(
  kind: Kind<T>,
  fallback: NoInfer<T>,
  description: string,
  options: KeyOptions = {},
): z.ZodType<T> {
  const schema = kind.schema.optional().transform((value) => value ?? structuredClone(fallback));
  keyInfo.set(schema, { ...options, description, label: kind.label, json: kind.json, fallback });
  return schema;
}

/** A key that is null when unstated. */
export const optional = <T>(kind: Kind<T>, description: string, options?: KeyOptions) =>
  key<T | null>(kind, null, description, options);

export function required<T>(kind: Kind<T>, description: string): z.ZodType<T> {
  const schema = kind.schema.clone();
  keyInfo.set(schema, { description, label: kind.label, json: kind.json });
  return schema;
}

export const section = <Shape extends z.ZodRawShape>(shape: Shape) =>
  z.preprocess((value) => value ?? {}, z.object(shape, 'must hold keys, indented under it'));

/** The keys under a section or under each entry of a list of sections; undefined for a value. */
export function childKeys(schema: z.ZodType): Record<string, z.ZodType> | undefined {
  if (keyInfo.has(schema)) return undefined;
  if (schema instanceof z.ZodObject) return schema.shape;
  if (schema instanceof z.ZodPipe) return childKeys(schema.out as z.ZodType);
  if (schema instanceof z.ZodArray) return childKeys(schema.element as z.ZodType);
  return undefined;
}

export const isSectionList = (schema: z.ZodType): boolean =>
  schema instanceof z.ZodPipe && schema.out instanceof z.ZodArray;

export const COSMETIC = { cosmetic: true };
