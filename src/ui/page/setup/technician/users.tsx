/** The screens that list, add, change and remove users. */
import { useDiscardDrafts, useDraft, useOpenScreen } from '../../kit/drafts.ts';
import './technician.css';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Role } from '../../../../settings/roles.ts';
import type { TechnicianCalls } from '../../../setup/calls/technician.ts';
import { useWords, Waiting } from '../../kit/words.tsx';
import { useAsk, useAsked, useWork } from '../kit/calls.ts';
import type { SectionProps } from '../kit/context.ts';
import { Choice, Field, Footer } from '../kit/fields.tsx';
import { WorkFooter } from '../kit/work-footer.tsx';

type Listed = ReturnType<TechnicianCalls['users.list']>[number];

const roles: Role[] = ['operator', 'quality', 'supervisor'];

/** Changes a user, or adds one if `user` is undefined. */
function UserForm({ user, onDone }: SectionProps & { user: Listed | undefined }): JSX.Element {
  const [t, ask, work] = [useWords(), useAsk(), useWork()];
  const [name, setName] = useDraft('name', user?.name ?? '');
  const [role, setRole] = useDraft('role', user?.role ?? 'operator');
  const [[pin, setPin], [pinAgain, setPinAgain]] = [useState(''), useState('')];
  const [isRemoving, setRemoving] = useState(false);
  async function save(): Promise<void> {
    if (pin !== pinAgain) return Promise.reject(t('setup.users.pinsDiffer'));
    if (!user) return void (await ask('users.add', { name, role, pin }));
    await ask('users.change', { name, role: role === user.role ? undefined : role, pin: pin || undefined });
  }
  if (isRemoving)
    return (
      <>
        <p class="question">{t('setup.users.confirmRemove', { name })}</p>
        <WorkFooter
          work={work}
          label={t('setup.users.remove')}
          run={() => ask('users.remove', { name }).then(onDone)}
          onCancel={onDone}
        />
      </>
    );
  return (
    <>
      <div class="form roomy">
        {user ? (
          <p class="question">{name}</p>
        ) : (
          <Field label={t('name')} value={name} onChange={setName} maxLength={64} />
        )}
        <Choice
          label={t('setup.users.role')}
          value={role}
          options={roles.map((option) => [option, t(`role.${option}`)] as const)}
          onChange={setRole}
        />
        <Field label={t('setup.users.newPin')} kind="pin" value={pin} onChange={setPin} maxLength={12} />
        <Field
          label={t('setup.users.pinAgain')}
          kind="pin"
          value={pinAgain}
          onChange={setPinAgain}
          maxLength={12}
        />
      </div>
      <WorkFooter work={work} label={t('setup.save')} run={() => save().then(onDone)}>
        {/* This button comes first, so that a double tap on it lands on the next screen's Cancel. */}
        {user && (
          <button type="button" onClick={() => setRemoving(true)}>
            {t('setup.users.remove')}
          </button>
        )}
        {user?.isLockedOut && (
          <button
            type="button"
            disabled={work.isBusy}
            onClick={() => work.run(() => ask('users.unlock', { name }).then(onDone))}
          >
            {t('setup.users.unlock')}
          </button>
        )}
        <button type="button" onClick={onDone}>
          {t('cancel')}
        </button>
      </WorkFooter>
    </>
  );
}

export function Users(_props: SectionProps): JSX.Element {
  const t = useWords();
  const { answer: users, error, again } = useAsked('users.list', {});
  const [open, setOpen] = useOpenScreen<{ user?: Listed } | null>('user', null);
  const discardDrafts = useDiscardDrafts();

  function close(): void {
    discardDrafts();
    setOpen(null);
    again();
  }
  if (open) return <UserForm user={open.user} onDone={close} />;
  if (!users) return <Waiting error={error} />;
  return (
    <>
      <div class="choices menu people">
        {users.map((user) => (
          <button key={user.name} type="button" onClick={() => setOpen({ user })}>
            <span>
              {user.name}{' '}
              <small>
                {t(`role.${user.role}`)}
                {user.lacksPin && `, ${t('setup.users.lacksPin')}`}
                {user.isLockedOut && `, ${t('setup.users.lockedOut')}`}
              </small>
            </span>
          </button>
        ))}
      </div>
      <Footer>
        <button type="button" class="main" onClick={() => setOpen({})}>
          {t('setup.users.addUser')}
        </button>
      </Footer>
    </>
  );
}
