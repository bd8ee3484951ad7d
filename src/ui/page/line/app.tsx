/** The frame of the line's page: the bar with its tabs, the notices, and the open tab or sheet. */

import type { ComponentChild, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { NoLine, View } from '../../line-server/view.ts';
import { History } from '../history/history.tsx';
import { useFit } from '../kit/fit.ts';
import { FullPageNotice } from '../kit/full-page-notice.tsx';
import { Icon } from '../kit/icons.tsx';
import { useLive } from '../kit/live.ts';
import { Signal, signalOf } from '../kit/signal.tsx';
import { useSteady } from '../kit/steady.ts';
import { complaint, LanguageButton, useChoice, useWords, Waiting } from '../kit/words.tsx';
import { SetupContext } from '../setup/kit/context.ts';
import { Setup } from '../setup/setup.tsx';
import { FellBack } from '../setup/technician/fall-back.tsx';
import { StopButton } from './actions.tsx';
import { useAlarm } from './alarm.ts';
import { useCommands } from './commands.ts';
import { type Page, PageContext } from './context.ts';
import { Demo } from './demo.tsx';
import { LineView } from './line-view.tsx';
import { NotStarted } from './not-started.tsx';
import { useSession } from './session.ts';
import { SignIn } from './sign-in.tsx';
import { System } from './system.tsx';
import { FailedRoll } from './verdicts.tsx';

/** How long a verdict stays on the screen once the next roll has begun. */
const VERDICT_MS = 20_000;

const tabs = { line: LineView, rolls: History, health: System, setUp: Setup };
type Tab = keyof typeof tabs;

export function App(): JSX.Element {
  const { about, view: received, isLost } = useLive<View | NoLine>();
  // While no line runs, the set-up stays mounted when the view is lost. Otherwise a moment without a beat would empty a
  // half-filled form.
  const latestNoLine = useRef<NoLine>();
  if (received) latestNoLine.current = 'noLine' in received ? received : undefined;
  const [view, noLine] =
    received && 'noLine' in received ? [undefined, received] : [received, latestNoLine.current];
  // The Set-up tab of a running line stays mounted too, with the last view. It starts afresh on a new connection, such
  // as after a restart. Each connection brings a new `about` object, which is how they are counted.
  const latest = useRef({ view, about, connection: 0 });
  const connection = latest.current.connection + Number(about !== latest.current.about);
  latest.current = { view: received ? view : latest.current.view, about, connection };
  const t = useWords();
  const signedIn = useSession();
  const [chosenTab, setTab] = useState<Tab>('line');
  // The open section of the Set-up tab is kept here, so that it is still open after the controller restarts.
  const [section, setSection] = useState<string | null>(null);
  const [sheet, setSheet] = useState<ComponentChild>(null);
  const [problem, setProblem] = useState<unknown>(null);
  const [sound, setSound] = useChoice('sound');
  const screen = useFit();
  const { session, signOut } = signedIn;
  const maySetUp = session?.role === 'supervisor' && about?.canSetUp === true;
  const tab = chosenTab === 'setUp' && !maySetUp ? 'line' : chosenTab;
  const mayRead = !about?.needsSignInToRead || session !== null;
  // Only somebody who was in the set-up is told of a sign-out, since their screen has gone. An operator's has not.
  const hasLostSetUp = signedIn.isSessionLost && (chosenTab === 'setUp' || noLine !== undefined) && !sheet;
  const signal = view ? signalOf(view.state.stop, view.state.table) : received ? 'stopped' : 'lost';
  const isAlarmOn = isLost || view?.isAlarm === true;
  const isVerdictNew = !useSteady(JSON.stringify(view?.state.verdict ?? null), VERDICT_MS);

  function go(next: Tab, nextSheet: ComponentChild = null): void {
    setTab(next);
    setSheet(nextSheet);
    setProblem(null);
  }
  const openSignIn = (): void =>
    go(chosenTab, <SignIn signIn={signedIn.signIn} onClose={() => setSheet(null)} />);

  useEffect(() => {
    if (!mayRead && tab === 'rolls') setSheet(null);
  }, [mayRead]);

  useAlarm(isAlarmOn ? `${view?.causeCount}` : null, sound === 'off');
  // A new alarm switches to the Line tab, unless somebody has a sheet open.
  const alarm = view?.isAlarm ? view.causeCount : null;
  const [shownAlarm, setShownAlarm] = useState(alarm);
  if (alarm !== null && alarm !== shownAlarm) {
    setShownAlarm(alarm);
    if (sheet === null) setTab('line');
  }
  useEffect(() => {
    document.title = `${t(`signal.${signal}`)} · ${about?.line ?? 'Rollcall'}`;
  }, [t, signal, about]);

  const { send, done, isStopUnanswered } = useCommands(signedIn, () => go('line'), setProblem);
  const page: Page | undefined = view &&
    about && {
      ...signedIn,
      view,
      about,
      mayRead,
      possibleActions: view.offers.filter(({ action }) => action === 'stop' || session?.may.includes(action)),
      isVerdictNew,
      done,
      send,
      open: (next) => go(tab, next),
      complain: setProblem,
    };
  const shownTabs = (Object.keys(tabs) as Tab[]).filter((name) => !noLine && (name !== 'setUp' || maySetUp));
  const Body = tabs[tab];
  function show(next: string | null): void {
    setSection(next);
    // The first run ends with the checklist, which is in the Set-up tab.
    if (next === 'checklist') setTab('setUp');
  }
  const keptView = latest.current.view;
  const isSetUp = tab === 'setUp' && !sheet;
  const setup = {
    ...signedIn,
    view: keptView,
    noLine,
    section,
    show,
    showLine: () => go('line'),
  };
  const stop = <StopButton send={send} />;
  const needsAttention =
    view && Object.values(view.vitals).some(({ status }) => status === 'failed' || status === 'warning');

  return (
    <PageContext.Provider value={page ?? null}>
      <SetupContext.Provider value={setup}>
        <div class="screen" ref={screen}>
          <header class="bar">
            <h1>{about?.line ?? 'Rollcall'}</h1>
            <nav aria-label={t('views')}>
              {shownTabs.map((name) => (
                <button
                  key={name}
                  type="button"
                  class="plain"
                  title={name === 'health' && needsAttention ? t('health.warning') : undefined}
                  aria-current={name === tab && 'page'}
                  onClick={() => {
                    go(name);
                    setSection(null);
                  }}
                >
                  {t(name)}
                  {name === 'health' && needsAttention && (
                    <span class="ailing">
                      <Icon name="lost" />
                    </span>
                  )}
                </button>
              ))}
            </nav>
            <button
              type="button"
              class="plain mute"
              aria-label={t('mute')}
              aria-pressed={sound === 'off'}
              onClick={() => setSound(sound === 'off' ? 'on' : 'off')}
            >
              <Icon name={sound === 'off' ? 'muted' : 'sound'} />
            </button>
            <LanguageButton />
            {session ? (
              <button
                type="button"
                class="person"
                onClick={() => {
                  signOut();
                  setTab(tab === 'setUp' ? 'line' : tab);
                }}
              >
                <Icon name="person" />
                <span>
                  <b>{session.name}</b> <small>{t('signOut')}</small>
                </span>
              </button>
            ) : (
              <button type="button" class="person" onClick={openSignIn}>
                <Icon name="person" />
                <span>{t('do.sign-in')}</span>
              </button>
            )}
          </header>
          <main>
            {isStopUnanswered && (
              <p class="notice urgent" role="alert">
                {t('stopUnanswered')}
              </p>
            )}
            {hasLostSetUp && (
              <div class="notice" role="alert">
                <p>{t('setup.draft.signedOut')}</p>
                <button type="button" onClick={openSignIn}>
                  {t('setup.firstRun.goOn')}
                </button>
              </div>
            )}
            {problem !== null && (
              <div class="notice" role="alert">
                <p>{complaint(t, problem)}</p>
                <button type="button" onClick={() => setProblem(null)}>
                  {t('dismiss')}
                </button>
              </div>
            )}
            {view && (sheet || tab !== 'line') && (
              <Signal
                name={signal}
                size="small"
                note={
                  view.state.table?.isBringing
                    ? t('table.stopsThere')
                    : view.state.stop
                      ? t.reason(view.state.stop.reason)
                      : undefined
                }
              >
                {signal === 'running' && stop}
              </Signal>
            )}
            {view && (sheet || tab !== 'line') && <FailedRoll />}
            {view && !sheet && section === null && <FellBack />}
            {view && !isSetUp && (sheet ?? <Body />)}
            {keptView && isSetUp && (
              <div key={connection} class="kept" hidden={isLost}>
                <Setup />
              </div>
            )}
            {isLost && <FullPageNotice text={t('lost')}>{stop}</FullPageNotice>}
            {noLine && (
              <div key={noLine.noLine === 'first-run' ? 0 : connection} class="kept" hidden={isLost}>
                {sheet ?? <NotStarted noLine={noLine} />}
              </div>
            )}
            {!received && !isLost && <Waiting />}
          </main>
        </div>
        {view?.demo && <Demo demo={view.demo} />}
      </SetupContext.Provider>
    </PageContext.Provider>
  );
}
