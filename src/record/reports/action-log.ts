/**
 * The list of who did what, for a report. An action that was carried out comes from its event, which says what it applied
 * to. Stops, resumes, sign-ins, changes of the set-up and all refused commands come from the table of commands.
 */

import type { Database } from 'better-sqlite3';
import type { Message } from '../../../machines/message.ts';
import type { ActionRecord } from '../../../machines/roll/action-record.ts';
import { withoutUrlSecrets } from '../../base/broker-url.ts';
import type { Change } from '../journal/changes.ts';
import type { CommandRow } from '../journal/disk.ts';
import { type MessageReader, refusalReader } from '../journal/messages.ts';
import { IS_ABOUT_CLOCK } from './clock-record.ts';
import type { Signed } from './findings.ts';
import { CappedList, eventsWhere, iso } from './rows.ts';

export interface LoggedAction
  extends Signed,
    Pick<
      ActionRecord,
      | 'roll'
      | 'defect'
      | 'code'
      | 'range'
      | 'block'
      | 'result'
      | 'job'
      | 'order'
      | 'customer'
      | 'elements'
      | 'present'
      | 'undone'
      | 'reopened'
      | 'uid'
      | 'found'
      | 'label'
    > {
  action: string;
  /** Null if the controller ended before it had a result. */
  ok: boolean | null;
  /** Why it was refused, in English. */
  error?: string | undefined;
  /** The message behind `error`, for showing it in another language. */
  errorMessage?: Message;
  /** For the action `settings`: which settings they are, whether they are the first on record, and what has changed. */
  scope?: string;
  isFirst?: boolean;
  changes?: Change[];
  /** The other details of something that was done in the set-up. */
  about?: Record<string, unknown>;
}

/** A condition in SQL, with its values. */
type Where = [sql: string, ...values: unknown[]];

/** A change in the set-up may have been made before there was a journal to record it, so it carries its own time. */
function setupOf({ madeAt, changes, ...about }: Record<string, unknown>): Partial<LoggedAction> {
  return {
    about,
    ...(Array.isArray(changes) && { changes }),
    ...(typeof madeAt === 'string' && !Number.isNaN(Date.parse(madeAt)) && { time: madeAt }),
  };
}

function loggedActionOf(
  { time, source, role, user, action, details, ok, error, seq }: CommandRow,
  refusalOf: MessageReader,
): LoggedAction {
  // Earlier versions recorded the broker's URL with its token.
  const { reason, ...about } = JSON.parse(withoutUrlSecrets(details));
  return {
    time: iso(time),
    action,
    source,
    role: role ?? undefined,
    user: user ?? undefined,
    why: reason,
    ok: ok === null ? null : ok === 1,
    error: error ?? undefined,
    ...(error && { errorMessage: refusalOf(seq, error) }),
    ...(action === 'settings' && about),
    ...(action.startsWith('setup-') && setupOf(about)),
  };
}

/** The first condition chooses among the events, and the second among the commands. */
export function actionsWhere(
  db: Database,
  limit: number,
  ofEvents: Where,
  [where, ...values]: Where,
): CappedList<LoggedAction> {
  // Both kinds are sorted by the number of the event that they follow. An event counts as coming just before its own number.
  const all = new CappedList<{ after: number; logged: LoggedAction }>(2 * limit);
  for (const event of eventsWhere(db, `type = 'action' AND (${ofEvents[0]})`, ...ofEvents.slice(1))) {
    if (event.type !== 'action') continue;
    const { seq, type, position, until, ...logged } = event;
    all.add({ after: seq - 0.5, logged: { ...logged, ok: true } });
  }
  const commands = db.prepare<unknown[], CommandRow>(
    `SELECT *, after_event AS afterEvent FROM commands
     WHERE (${where}) AND (ok IS NOT 1 OR action IN ('stop', 'resume', 'settings', 'sign-in') OR action LIKE 'setup-%')
     AND NOT (${IS_ABOUT_CLOCK}) ORDER BY seq`,
  );
  const refusalOf = refusalReader(db);
  for (const row of commands.iterate(...values))
    all.add({ after: row.afterEvent, logged: loggedActionOf(row, refusalOf) });
  const actions = new CappedList(
    limit,
    all.items.sort((a, b) => a.after - b.after).map(({ logged }) => logged),
  );
  actions.unlisted += all.unlisted;
  return actions;
}
