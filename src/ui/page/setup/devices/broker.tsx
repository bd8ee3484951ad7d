/** The screen that tests and saves the MQTT broker. A line also works without one. */

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { withUrlHidden } from '../../../../base/broker-url.ts';
import type { BrokerCalls, BrokerForm } from '../../../setup/calls/devices.ts';
import { useDiscardDrafts, useDraft } from '../../kit/drafts.ts';
import { useWords } from '../../kit/words.tsx';
import { useAsk, useAsked, useUpload, useWork } from '../kit/calls.ts';
import { Confirm } from '../kit/confirm.tsx';
import { type SectionProps, useSetup } from '../kit/context.ts';
import { Choice, Field, Footer, Problem } from '../kit/fields.tsx';
import './devices.css';

type Answer<Name extends keyof BrokerCalls> = ReturnType<BrokerCalls[Name]>;

/**
 * A certificate may have 64 KiB. Sending one byte more is enough to have a larger file refused, so the rest is not
 * uploaded.
 */
const SENT_BYTES = 64 * 1024 + 1;

/** An address may be typed with a password or a token in it, and without its beginning. */
function withoutItsSecrets(form: BrokerForm): BrokerForm {
  const scheme = form.address.includes('://') ? '' : 'mqtt://';
  const { url } = withUrlHidden({ url: scheme + form.address.replace(/[^/]*@/, '') });
  return { ...form, address: url.slice(scheme.length), password: '' };
}

function Form({ now, onDone }: SectionProps & { now: Answer<'broker.read'> }): JSX.Element {
  const [t, ask, upload, work, { noLine }] = [useWords(), useAsk(), useUpload(), useWork(), useSetup()];
  const { hasPassword, hasSparkplug, ...present } = now;
  const [form, setForm] = useDraft<BrokerForm>('form', { ...present, password: '' }, withoutItsSecrets);
  const [isRemoving, setRemoving] = useState(false);
  const discardDrafts = useDiscardDrafts();
  const [result, setResult] = useState<Answer<'broker.test'> | null>(null);
  function set(change: Partial<BrokerForm>): void {
    setForm((last) => ({ ...last, ...change }));
    setResult(null);
  }
  const save = (broker: BrokerForm | null): Promise<void> => ask('broker.save', { broker }).then(onDone);

  function goWithout(): void {
    discardDrafts();
    onDone();
  }
  function test(): void {
    setResult(null);
    work.run(async () => setResult(await ask('broker.test', form)));
  }
  if (isRemoving)
    return (
      <Confirm
        question={t('setup.broker.confirmRemove', { address: now.address })}
        consequences={[
          t('setup.broker.removalSilences'),
          hasSparkplug && t('setup.broker.removalEndsSparkplug'),
          !noLine && t('setup.broker.removalRestarts'),
        ]}
        label={t('setup.broker.removeBroker')}
        run={() => save(null)}
        onCancel={() => setRemoving(false)}
      />
    );

  const roles = [
    [null, t('setup.broker.onlyStop')],
    ['operator', t('setup.broker.role.operator')],
    ['quality', t('setup.broker.role.quality')],
    ['supervisor', t('setup.broker.role.supervisor')],
  ] as const;
  const hasAddress = form.address.trim() !== '';
  return (
    <>
      {!hasAddress && <p>{t('setup.broker.purpose')}</p>}
      <div class="form broker">
        <div class="wide">
          <Field
            label={t('setup.broker.address')}
            kind="address"
            maxLength={1000}
            hint="mqtt://…"
            value={form.address}
            onChange={(address) => set({ address })}
          />
        </div>
        {hasAddress && (
          <>
            <Field
              label={t('setup.broker.user')}
              kind="address"
              maxLength={255}
              value={form.username}
              onChange={(username) => set({ username })}
            />
            <Field
              label={t(hasPassword ? 'setup.broker.newPassword' : 'setup.broker.password')}
              kind="password"
              maxLength={255}
              value={form.password}
              onChange={(password) => set({ password })}
            />
            {form.ca ? (
              <button type="button" onClick={() => set({ ca: null })}>
                {t('setup.broker.removeCa')}
              </button>
            ) : (
              <label class="button pick-file">
                {t('setup.broker.addCa')}
                <input
                  type="file"
                  onChange={({ currentTarget }) => {
                    const file = currentTarget.files?.[0];
                    if (file)
                      work.run(async () => set({ ca: { upload: await upload(file.slice(0, SENT_BYTES)) } }));
                  }}
                />
              </label>
            )}
            <div class="wide">
              <Choice<BrokerForm['commandRole']>
                label={t('setup.broker.commandRole')}
                value={form.commandRole}
                options={roles}
                onChange={(commandRole) => set({ commandRole })}
              />
            </div>
          </>
        )}
      </div>
      {result?.isGood && (
        <p class="works" role="status" ref={(shown) => shown?.scrollIntoView({ block: 'center' })}>
          {t.say(result.finding)}
        </p>
      )}
      <div class="above-footer">
        <Problem error={work.error ?? (result?.isGood === false ? result.finding : null)} />
      </div>
      <Footer>
        <button
          type="button"
          class={hasAddress ? undefined : 'main'}
          disabled={work.isBusy}
          onClick={now.address ? () => setRemoving(true) : goWithout}
        >
          {t(now.address ? 'setup.broker.removeBroker' : 'setup.broker.noBroker')}
        </button>
        {hasAddress && (
          <>
            <button type="button" disabled={work.isBusy} onClick={test}>
              {t('setup.test')}
            </button>
            <button
              type="button"
              class="main"
              disabled={work.isBusy}
              onClick={() => work.run(() => save(form))}
            >
              {t(noLine ? 'setup.save' : 'setup.broker.saveRestart')}
            </button>
          </>
        )}
      </Footer>
    </>
  );
}

export function Broker({ onDone }: SectionProps): JSX.Element {
  const { answer, error } = useAsked('broker.read', {});
  return answer ? <Form now={answer} onDone={onDone} /> : <Problem error={error} />;
}
