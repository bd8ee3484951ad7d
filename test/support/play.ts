import { withShared } from '../../machines/lanes/line-context.ts';
import { plan } from '../../machines/lanes/plan.ts';
import { isMessage } from '../../machines/message.ts';
import { isAboutRoll } from '../../machines/roll/context.ts';
import { rollsOf } from '../../machines/roll/recent-rolls.ts';
import { summarise } from '../../machines/roll/summary.ts';
import { parseRequest } from '../../src/line/commands/requests.ts';
import { toAction } from '../../src/line/commands/to-action.ts';
import { Engine, firstCheckpoint } from '../../src/line/engine.ts';
import { publishedState } from '../../src/line/published.ts';
import { stateOf } from '../../src/line/state.ts';
import { english } from '../../src/locales/english.ts';
import { parseSaved, saveCheckpoint, saveMemory } from '../../src/record/checkpoint/saved-checkpoint.ts';
import { jobSchema } from '../../src/settings/job-schema.ts';
import { codes } from './stickers.ts';

/** The checkpoint as it comes back from the journal. */
export function restored(checkpoint) {
  const loaded = parseSaved(saveCheckpoint(checkpoint), saveMemory(checkpoint.context)).load(new Map());
  // The journal does not store the count of causes, so it is carried over as the controller would do.
  // The ledger has a table of its own.
  const { causeCount, ledger } = checkpoint.context;
  return { ...loaded, context: withShared(loaded.context, { causeCount, ledger }) };
}

/** Like `codes`, but a range such as `5-3` may also count down. */
function spell(word) {
  const [, prefix, from, to] = /^(QC)?(\d+)-(\d+)$/.exec(word) ?? [];
  return Number(from) > Number(to) ? codes(`${prefix ?? ''}${to}-${from}`).reverse() : codes(word);
}

/** Drives the statechart with scans and actions, and keeps all that it says. */
export class Player {
  notices = [];
  verdicts = [];
  refusals = [];

  constructor(job = {}) {
    this.engine = new Engine(firstCheckpoint(jobSchema.parse(job)));
    this.send({ type: 'resume' });
  }

  get state() {
    return publishedState(stateOf(this.engine.checkpoint));
  }

  /** Each defect and each other cause of a stop, as `reason@code`. */
  get told() {
    const causes = new Set(this.notices.flatMap(({ cause }) => cause ?? []));
    return [...causes]
      .filter(({ reason }) => reason !== 'operator')
      .map(({ reason, code }) => (code ? `${reason}@${code}` : reason));
  }

  get rolls() {
    const all = [
      ...this.notices.filter(isAboutRoll).map(({ roll }) => roll),
      ...rollsOf(this.engine.checkpoint.context),
    ];
    return [
      ...new Map(
        all.map((roll) => [roll.id, summarise(roll, this.engine.checkpoint.context.ledger)]),
      ).values(),
    ];
  }

  send(event) {
    this.notices.push(...this.engine.send(event));
  }

  read(text) {
    const { notices, verdict } = this.engine.scan({ text: text === '_' ? '' : text }, 0);
    this.notices.push(...notices);
    this.verdicts.push(verdict);
  }

  /** Takes an action, and returns its refusal in English if there is one. */
  act(fields) {
    const { context } = this.engine.checkpoint;
    const request = parseRequest(fields);
    const action = isMessage(request)
      ? request
      : toAction(request, { source: 'test', why: fields.reason }, context);
    const step = isMessage(action) ? action : plan(context, action);
    if (!isMessage(step)) return this.send({ type: 'action', step });
    this.refusals.push(english.say(step));
    return this.refusals.at(-1);
  }

  /** Acts as if the controller had been killed. It does nothing while the line runs, since a restart would stop it. */
  restart() {
    if (this.engine.checkpoint.halted) this.engine = new Engine(restored(this.engine.checkpoint));
  }

  /**
   * Plays scans in the shorthand of `codes`, with `|` for a standstill, `>` for a resume, `!` for a stop, `_` for a
   * sticker that passes unread, and actions as in `remove(from=NN0003,to=NN0005)`.
   */
  play(script, between = () => {}) {
    for (const word of script.split(' ').filter(Boolean)) {
      const [, action, list] = /^([a-z-]+)\((.*)\)$/.exec(word) ?? [];
      const signs = {
        '|': { type: 'standstill' },
        '>': { type: 'resume' },
        '!': { type: 'halt', cause: { reason: 'operator' } },
      };
      if (action) {
        const pairs = list
          .split(',')
          .filter(Boolean)
          .map((pair) => pair.split('='));
        this.act({
          action,
          ...Object.fromEntries(
            pairs.map(([key, value]) => [key, /^(\d+|true|false)$/.test(value) ? JSON.parse(value) : value]),
          ),
        });
      } else if (signs[word]) this.send(signs[word]);
      else for (const text of spell(word)) this.read(text);
      between(this);
    }
    return this;
  }
}

export const play = (script, job) => new Player(job).play(script);

/** Spells out a list such as `gap@4 quality-control@QC1`. */
export const told = (shorthand) =>
  shorthand
    .split(' ')
    .filter(Boolean)
    .map((cause) => cause.replace(/@(.*)/, (_, code) => `@${codes(code)[0]}`));
