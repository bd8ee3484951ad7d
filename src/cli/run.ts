import { loadSettings } from '../config/load.ts';
import { Occupied, UserError } from '../errors.ts';
import type { Address } from './hold.ts';
import { runService } from './service.ts';

export async function run({ config, hold }: { config: string; hold?: Address }): Promise<void> {
  try {
    await runService(loadSettings(config));
  } catch (error) {
    // The pins of a controller that is running are left alone.
    if (hold && error instanceof UserError && !(error instanceof Occupied))
      await (await import('./hold.ts')).hold(config, error.message, hold);
    throw error;
  }
  process.exit(0);
}
