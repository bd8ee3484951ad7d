import { loadSettings } from '../config/load.ts';
import { runService } from './service.ts';

export async function run({ config }: { config: string }): Promise<void> {
  await runService(loadSettings(config));
  process.exit(0);
}
