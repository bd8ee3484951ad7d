/** The settings of the splice table. */
import * as z from 'zod';

const MAX_TABLE_DISTANCE = 2000;

export const tableSchema = z.strictObject({
  distance: z.int().min(1).max(MAX_TABLE_DISTANCE).describe('Stickers from the scanner to the table.'),
  brakes: z
    .int()
    .min(0)
    .max(MAX_TABLE_DISTANCE)
    .default(0)
    .describe('Stickers that the machine takes to stop. The System tab shows how many it has taken.'),
});

export type TableSettings = z.output<typeof tableSchema>;
