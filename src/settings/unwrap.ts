/** Looks inside the schema of a key, for the code that derives a job's stored form and its form fields from it. */
import * as z from 'zod';

export interface Unwrapped {
  /** The schema of the value itself, such as a number or an object. For a transform, it is the schema of the input. */
  inner: z.core.$ZodType;
  /** The key may be absent, and then has no value at all. */
  isOptional?: true;
  defaultValue?: unknown;
}

export function unwrap(schema: z.core.$ZodType): Unwrapped {
  if (schema instanceof z.ZodOptional) return { ...unwrap(schema.unwrap()), isOptional: true };
  if (schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault)
    return { ...unwrap(schema.unwrap()), defaultValue: schema.def.defaultValue };
  // `z.preprocess` is a pipe that begins with its transform, and `.transform` is one that ends with it.
  if (schema instanceof z.ZodPipe)
    return unwrap(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  return { inner: schema };
}

export const mayBeNegative = ({ minValue }: z.ZodNumber): boolean => minValue === null || minValue < 0;
