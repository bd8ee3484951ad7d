/** Puts a line together with its journal and its reporter. The service, the simulator and the tests all use this. */
import { type Devices, Line } from '../line/line.ts';
import { Reporter } from '../links/mqtt/reporter.ts';
import type { Disk } from '../record/journal/disk.ts';
import { Journal } from '../record/journal/journal.ts';
import type { Settings } from '../settings/schema.ts';

export type AssembledLine = Line & { journal: Journal; reporter: Reporter };

export function assembleLine(
  settings: Settings,
  devices: Omit<Devices, 'journal'> & { disk: Disk },
): AssembledLine {
  const { disk, jobs, clock, log } = devices;
  const { mqtt } = settings;
  const journal = new Journal(disk, jobs, { ...settings.journal, keepsUnsent: mqtt !== undefined }, clock);
  const line = new Line(settings, { ...devices, journal });
  const { controller, commands } = line;
  const reporter = new Reporter({
    controller,
    commands,
    journal,
    clock,
    log,
    commandRole: mqtt?.commandRole,
  });
  return Object.assign(line, { journal, reporter });
}
