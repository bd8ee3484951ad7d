/** `rollcall find` says what has become of a code, and which roll it is on. */
import type { CodeState } from '../../../machines/ledger/entry.ts';
import { message } from '../../../machines/message.ts';
import { yieldToTheLine } from '../../base/priority.ts';
import { clip, printable } from '../../base/text.ts';
import { english } from '../../locales/english.ts';
import { journalPath } from '../../record/journal/files.ts';
import { readJournal } from '../../record/journal/open.ts';
import { type Finding, type Found, findCode } from '../../record/reports/find.ts';
import { loadDataDir } from '../../settings/load.ts';

/** The text lists this many rolls, and counts the rest. The JSON has them all. */
const MAX_SHOWN = 20;

const stateName = (state: CodeState): string => english(`codeState.${state}`);

function lineFor({ roll, uid, order, state }: Found): string {
  const place = roll === null ? uid && `a roll that is not on record (${uid})` : `roll ${roll} (${uid})`;
  const details = [place, order && `order ${order}`].filter(Boolean).join(', ');
  return printable(`  ${stateName(state).padEnd(12)} ${details}`.trimEnd());
}

function describe({ code, found, isUid }: Finding): string {
  const [first] = found;
  const shown = printable(clip(code, 200));
  if (first === undefined)
    return `${shown} is on no roll and in no order. Give a whole code, or a roll's uid.`;
  return [
    `${isUid ? 'The codes on ' : ''}${shown}: ${stateName(first.state)}`,
    ...found.slice(0, MAX_SHOWN).map(lineFor),
    ...(found.length > MAX_SHOWN
      ? [`And ${found.length - MAX_SHOWN} more. Add --json to see them all.`]
      : []),
  ].join('\n');
}

export async function find(
  text: string,
  { config, json }: { config: string; json?: boolean },
): Promise<void> {
  yieldToTheLine();
  const dataDir = loadDataDir(config);
  const finding = await readJournal(journalPath(dataDir), (db) => findCode(db, dataDir, text));
  const { code, found, isIncomplete } = finding;
  console.log(json ? JSON.stringify({ code, found }, null, 2) : describe(finding));
  if (isIncomplete) console.error(english.say(message('cli.findIncomplete')));
}
