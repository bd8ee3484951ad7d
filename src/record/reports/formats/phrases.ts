/** Puts defects, removals and actions from the record into words, for the reports and the page. */
import { nameOfElement } from '../../../../machines/job/elements.ts';
import { reasons } from '../../../../machines/job/reasons.ts';
import type { Author } from '../../../../machines/roll/action-record.ts';
import { clip, printable } from '../../../base/text.ts';
import { explain } from '../../../line/explain.ts';
import type { Words } from '../../../locales/words.ts';
import type { LoggedAction } from '../action-log.ts';
import type { Fault, Proved, QualityBlock, Removal, Signed } from '../findings.ts';

const joined = (parts: unknown[], separator: string): string =>
  printable(parts.filter(Boolean).join(separator));

export function who(t: Words, { user, role, source }: Partial<Author>): string {
  const how = joined([role && t.named('role', role), source && t.named('source', source)], ', ');
  return user ? `${printable(user)} (${how})` : how;
}

function signedAs(t: Words, what: string, entry: Signed & { proved?: Proved }): string {
  const proof = entry.proved !== undefined && t(`proved.${entry.proved}`);
  return joined([what, who(t, entry), t.time(entry.time), entry.why && `“${entry.why}”`, proof], ' · ');
}

export function happened(t: Words, fault: Fault): string {
  const { lacksDueSticker, isUnreadable } = reasons[fault.reason];
  const isMissing = lacksDueSticker && !isUnreadable;
  const missing = isMissing && fault.range ? ` ${t('missing')}: ${t.range(fault.range)}.` : '';
  // The text of a site rule is the plant's own and does not include the grade, so the grade is added.
  const grade = fault.reason === 'rule' && fault.grade ? ` ${t('gradeGiven', { grade: fault.grade })}` : '';
  return `${t.reason(fault.reason)}. ${explain(t, { ...fault, detail: fault.detailMessage }).message}${missing}${grade}`;
}

export function resolutionOf(t: Words, { resolution }: Fault): string {
  return resolution ? signedAs(t, t(`how.${resolution.how}`), resolution) : t('how.open');
}

export function verdictOf(t: Words, { verdict }: QualityBlock): string {
  return verdict ? signedAs(t, t(`status.${verdict.result}`), verdict) : t('awaitsResult');
}

export function cutOf(t: Words, cut: Removal): string {
  const what = cut.range ? t.range(cut.range) : t('defectNumber', { id: cut.defect });
  return signedAs(t, `${t('removed')}: ${what}`, cut);
}

function changesOf(t: Words, { scope, isFirst, changes = [] }: LoggedAction): string {
  if (isFirst) return t('firstSettings', { scope });
  const shown = (value: unknown): string => clip(JSON.stringify(value) ?? '–', 200);
  return clip(
    `${scope ? `${scope}: ` : ''}${changes.map(({ key, from, to }) => `${key} ${shown(from)} → ${shown(to)}`).join('; ')}`,
    2000,
  );
}

/** A change in the set-up that has no text of its own gets a general one, which includes its id. */
function nameOf(t: Words, action: string): string {
  const name = t.named('do', action);
  return name === action && action.startsWith('setup-')
    ? t('setupOther', { action: action.slice('setup-'.length) })
    : name;
}

function detailsOf(t: Words, about: Record<string, unknown>): string {
  const parts = Object.entries(about).map(([key, value]) => {
    if (key === 'name' && typeof value === 'string') return value;
    if (key === 'role' || key === 'into') return t.named(key, String(value));
    if (key === 'pinsDiffer') return value && t('otherPins');
    return (
      value !== null && `${key}: ${clip(typeof value === 'string' ? value : JSON.stringify(value), 200)}`
    );
  });
  return clip(joined(parts, ', '), 2000);
}

/** An action's name, followed by whatever its record says about it. No action needs a phrase of its own. */
export function describeAction(t: Words, logged: LoggedAction): string {
  const { defect, block, range, result, present, found, label, why, errorMessage } = logged;
  return joined(
    [
      nameOf(t, logged.action),
      logged.undone && nameOf(t, logged.undone),
      logged.about && detailsOf(t, logged.about),
      logged.changes && changesOf(t, logged),
      defect && t('defectNumber', { id: defect }),
      block && t('blockNumber', { id: block }),
      range && t.range(range),
      result && t(`status.${result}`),
      present !== undefined && t(`present.${present}`),
      logged.uid,
      found && t(`foundInStock.${found}`),
      label && t('labelledAs', { uid: label }),
      logged.code,
      logged.job,
      logged.order,
      logged.customer,
      ...Object.entries(logged.elements ?? {}).map(([id, value]) => `${t.say(nameOfElement(id))} ${value}`),
      why && `“${why}”`,
      errorMessage && t('refused', { error: errorMessage }),
      logged.ok === null && t('interrupted'),
    ],
    ' · ',
  );
}
