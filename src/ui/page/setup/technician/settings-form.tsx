/** The form for the settings that have no screen of their own. It shows one group of them at a time. */

import type { JSX } from 'preact';
import { assignableCommands } from '../../../../../machines/actions/table.ts';
import type { Words } from '../../../../locales/words.ts';
import type { FormKey, FormValue, FormValues } from '../../../setup/calls/settings.ts';
import { numberRanges } from '../../../setup/calls/settings.ts';
import { useDraft } from '../../kit/drafts.ts';
import { useLanguage, useWords } from '../../kit/words.tsx';
import { useWork } from '../kit/calls.ts';
import { Choice, Field } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';
import { AddressTrial } from './fall-back.tsx';

export const groups = ['line', 'roles', 'page', 'journal', 'network', 'mqtt', 'sparkplug'] as const;
export type Group = (typeof groups)[number];

type Kind = 'text' | 'number' | 'list' | 'language' | 'zone' | 'readers' | 'commands';

const fields: Record<FormKey, [group: Group, kind: Kind, hint?: string]> = {
  line: ['line', 'text'],
  language: ['line', 'language'],
  'system.timeZone': ['line', 'zone'],
  shifts: ['line', 'list', '06:00, 14:00'],
  brakeMs: ['line', 'number'],
  'roles.operator': ['roles', 'commands'],
  'roles.quality': ['roles', 'commands'],
  'roles.supervisor': ['roles', 'commands'],
  'web.signInToRead': ['page', 'readers'],
  'web.host': ['page', 'text'],
  'web.port': ['page', 'number'],
  'web.names': ['page', 'list'],
  'web.idleMs': ['page', 'number'],
  'journal.batchMs': ['journal', 'number'],
  'journal.maxLagMs': ['journal', 'number'],
  'journal.retainMb': ['journal', 'number'],
  'system.hostname': ['network', 'text'],
  'system.address': ['network', 'text', '192.0.2.10/24'],
  'system.gateway': ['network', 'text'],
  'system.dns': ['network', 'list'],
  'system.timeServer': ['network', 'text'],
  'mqtt.topicPrefix': ['mqtt', 'text', 'rollcall'],
  'mqtt.clientId': ['mqtt', 'text'],
  'sparkplug.group': ['sparkplug', 'text'],
  'sparkplug.primaryHost': ['sparkplug', 'text'],
};

const wordsOf = (typed: string): string[] => typed.split(/[\s,;]+/).filter(Boolean);
const scaleOf = (name: FormKey): number => numberRanges[name]?.scale ?? 1;

function asTyped(name: FormKey, value: FormValue | undefined): string {
  if (typeof value === 'number') return String(Math.round((value / scaleOf(name)) * 100) / 100);
  return [value || []].flat().join(', ');
}

function asValue(name: FormKey, typed: string): FormValue {
  const [, kind] = fields[name];
  if (kind === 'commands') return wordsOf(typed);
  if (kind === 'readers') return typed !== '';
  if (typed.trim() === '') return null;
  return kind === 'list' ? wordsOf(typed) : kind === 'number' ? Number(typed) * scaleOf(name) : typed.trim();
}

/** The two answers to who may read the records. */
export const readerOptions = (t: Words): [needsSignIn: boolean, label: string][] => [
  [false, t('setup.settings.readers.anyone')],
  [true, t('setup.settings.readers.signedIn')],
];

function Input({
  name,
  value,
  onChange,
}: {
  name: FormKey;
  value: string;
  onChange(value: string): void;
}): JSX.Element {
  const { t, choices: languages } = useLanguage();
  const [, kind, hint = ''] = fields[name];
  const common = { label: t(`setup.settings.key.${name}`), value, onChange };
  if (kind === 'language') return <Choice<string> {...common} options={languages} />;
  if (kind === 'readers')
    return (
      <div class="wide">
        <Choice
          label={common.label}
          value={value !== ''}
          options={readerOptions(t)}
          onChange={(isOn) => onChange(asTyped(name, isOn))}
        />
      </div>
    );
  if (kind === 'zone') {
    const zones = new Set([value || 'UTC', 'UTC', ...Intl.supportedValuesOf('timeZone')]);
    return (
      <Choice {...common} value={value || 'UTC'} options={[...zones].map((zone) => [zone, zone] as const)} />
    );
  }
  if (kind !== 'commands') {
    const range = numberRanges[name];
    if (!range) return <Field {...common} kind="address" maxLength={255} hint={hint} />;
    const note = t('range', { first: t.number(range.min), last: t.number(range.max) });
    return <Field {...common} kind="digits" maxLength={9} note={note} />;
  }
  const allowed = wordsOf(value);
  const toggled = (command: string): string[] =>
    allowed.includes(command) ? allowed.filter((other) => other !== command) : [...allowed, command];
  return (
    <fieldset class="choice wide">
      <legend>{t(`setup.settings.key.${name}`)}</legend>
      {assignableCommands.map((command) => (
        <button
          key={command}
          type="button"
          aria-pressed={allowed.includes(command)}
          onClick={() => onChange(asTyped(name, toggled(command)))}
        >
          {t.named('do', command)}
        </button>
      ))}
    </fieldset>
  );
}

interface Props {
  group: Group;
  values: FormValues;
  /** Gets only the values that were changed, so that defaults and the site's values stay out of the line's file. */
  onSave(changed: FormValues): Promise<void>;
  onCancel(): void;
}

export function SettingsForm({ group, values, onSave, onCancel }: Props): JSX.Element {
  const [t, work] = [useWords(), useWork()];
  const [typed, setTyped] = useDraft<Partial<Record<FormKey, string>>>('typed', {});
  const names = (Object.keys(fields) as FormKey[]).filter((name) => fields[name][0] === group);
  const changed = names.flatMap((name) => {
    const text = typed[name];
    return text === undefined || text === asTyped(name, values[name]) ? [] : [[name, asValue(name, text)]];
  });
  return (
    <>
      <p class="quiet">{t(`setup.settings.note.${group}`)}</p>
      {group === 'network' && <AddressTrial />}
      <div class="form roomy">
        {names.map((name) => (
          <Input
            key={name}
            name={name}
            value={typed[name] ?? asTyped(name, values[name])}
            onChange={(text) => setTyped({ ...typed, [name]: text })}
          />
        ))}
      </div>
      <WorkFooter
        work={work}
        label={t('setup.save')}
        run={() => onSave(Object.fromEntries(changed))}
        isReady={changed.length > 0}
        onCancel={onCancel}
      />
    </>
  );
}
