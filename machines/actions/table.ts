/**
 * Every action that a person can take, and all that the rest of the code needs to know about each. The requests, the
 * default roles, the flags of `rollcall ctl`, the MQTT contract and the page's buttons are made from this table.
 *
 * Besides its row, an action has a rule in `../rework/action-rules.ts` and a name, `do.NAME`, in `src/locales`. The
 * compiler asks for both. The rules are kept apart, so that the page and the settings can read the table without them.
 */
import { type LabelId, type Message, message } from '../message.ts';
import type { Field, Fields } from './fields.ts';
import type { Offers } from './offers.ts';

export interface CommandTraits {
  /**
   * Who may give the command. `operator`, `quality` and `supervisor` name the lowest role that may by default, which the
   * settings can change. They cannot change `anyRole`, nor `anyone`, which needs no sign-in.
   */
  role: 'anyone' | 'anyRole' | 'operator' | 'quality' | 'supervisor';
  /** A role that may give all of these may give this command too, whatever the settings list. */
  comesWith?: readonly ('replace' | 'remove')[];
  /** What it takes besides the common fields. */
  fields: Fields;
  /** Refuses fields that are each valid, but do not go together. */
  conflict?: (given: Readonly<Record<string, unknown>>) => Message | null;
  /** Fields that it does not know are ignored instead of refused. */
  ignoresUnknownFields?: true;
}

export interface ActionTraits extends CommandTraits {
  /**
   * Which lanes take the action. The first five say what happens if it names no lane, defect or roll.
   * - `every`: each lane that can.
   * - `defectAtHand`: the lane of the defect that is to be dealt with next.
   * - `rollAtHand`: the lane of the roll that the line has stopped for.
   * - `latestBlock`: each lane in which the latest QC block awaits its result.
   * - `oldestFailedRoll`: the lane of the oldest failed roll that nobody has acknowledged.
   * - `sameRow`: always every lane, each at its own sticker in the row of the named code.
   * - `wholeLine`: always the line as a whole, which may have other lanes afterwards.
   */
  lanes:
    | 'every'
    | 'defectAtHand'
    | 'rollAtHand'
    | 'latestBlock'
    | 'oldestFailedRoll'
    | 'sameRow'
    | 'wholeLine';
  /** Its buttons on the page, by what they are about. */
  offers: Offers;

  /** It is work on the web, or it takes time, so the line must be stopped. */
  needsStop?: true;
  /** The machine must also have come to rest. */
  needsRest?: true;
  /** It is about whole rolls, so it is refused during a forward pass, when only a part of a roll has been read again. */
  waitsForForwardPass?: true;

  /** The person works at the roll that it names, which is evidence that the web has been wound back into that roll. */
  showsWinding?: true;

  /** A Replace or a Remove before it can still be undone. Any other action makes those final, like a resume. */
  keepsUndo?: true;

  /** It can be done away from the machine, so it is taken even while a defect is being brought to the splice table. */
  isDeskWork?: true;
  /** Nobody moves the web for it, so the marking device can still place the marks that are due. */
  leavesWebAlone?: true;
  /** A form that is waiting for a scan goes on waiting. Any other action gives the scanner back to the line. */
  keepsScanCapture?: true;
}

const reason = { kind: 'text', about: 'Why, for the record.', help: 'why; accept needs it' } as const;

/** Every command takes these. A row may list one again, to make it required. */
export const commonFields = {
  reason,
  user: {
    kind: 'user',
    about: 'Recorded as given; over MQTT it is not checked.',
    help: 'who acts; the PIN is asked for, or read from standard input',
  },
} as const satisfies Fields;

const defect = {
  kind: 'number',
  about:
    'By default the first open defect of this stop, or else the latest. With recheck required, one that the action fits comes first.',
  help: 'by default the one at hand',
} as const satisfies Field;

const roll = { kind: 'number', help: 'by default the one at hand' } as const satisfies Field;

const lane = {
  kind: 'number',
  upTo: 'lanes',
  about: 'Where the job has lanes, and no defect or roll says which.',
} as const satisfies Field;

const acceptForm = { kind: 'accept' } as const;

/** What the quality role can find when it looks for unknown codes. */
export const stockFindings = ['in-stock', 'gone', 'not-run'] as const;

const actionTable = {
  replace: {
    role: 'operator',
    fields: { defect, lane },
    lanes: 'defectAtHand',
    needsStop: true,
    showsWinding: true,
    offers: {
      defect: {
        when: ({ traits, isBeingReplaced, isAboutReel }) =>
          !traits.needsNoNewSticker && !isBeingReplaced && !isAboutReel,
        form: { kind: 'none' },
      },
    },
  },

  remove: {
    role: 'operator',
    fields: {
      defect,
      roll,
      lane,
      from: {
        kind: 'sticker',
        about: 'The first sticker that is cut out. A cut goes through every lane.',
        help: 'the first sticker spliced out',
      },
      to: { kind: 'sticker', about: 'The last one.', help: 'the last one' },
    },
    conflict({ defect, from, to }): Message | null {
      if (from === undefined) return to === undefined ? null : message('request.toWithoutFrom');
      return defect === undefined ? null : message('request.defectOrRange');
    },
    lanes: 'defectAtHand',
    needsStop: true,
    showsWinding: true,
    offers: {
      defect: {
        when: ({ isUnprovedCut, isAboutReel }) => !isUnprovedCut && !isAboutReel,
        form: { kind: 'confirm', question: 'ask.remove' },
      },
      overrun: { label: 'cutOff', form: { kind: 'confirm', question: 'ask.cutOff' } },
      line: {
        label: 'splice',
        when: ({ isStopped, hasUnscrappedRoll }) => isStopped && hasUnscrappedRoll,
        isUntried: true,
        form: {
          kind: 'codes',
          labels: { from: 'firstCut', to: 'lastCut' },
          prefix: 'enumerated',
          question: 'ask.splice',
        },
      },
    },
  },

  undo: {
    role: 'operator',
    comesWith: ['replace', 'remove'],
    fields: {},
    lanes: 'every',
    keepsUndo: true,
    offers: {
      line: {
        when: ({ mayUndo }) => mayUndo,
        isUntried: true,
        form: { kind: 'confirm', question: 'ask.undo' },
      },
    },
  },

  accept: {
    role: 'quality',
    fields: {
      reason: { ...reason, isRequired: true },
      defect,
      roll,
      lane,
      all: { kind: 'flag', about: 'Every open defect of the roll.', help: "all of the roll's open defects" },
      present: {
        kind: 'flag',
        about:
          'Whether the stickers that were not read are on the roll. If they are, their codes are unknown, and are never reprinted. By default true for an unreadable sticker, and false for a gap.',
        help: 'the stickers that were not read are on the roll',
      },
    },
    conflict: ({ defect, all }): Message | null =>
      all && defect !== undefined ? message('request.defectOrAll') : null,
    lanes: 'defectAtHand',
    leavesWebAlone: true,
    offers: {
      defect: { form: acceptForm },
      allDefects: {
        label: 'acceptAll',
        when: ({ lanesWithDefects }) => lanesWithDefects > 1,
        form: acceptForm,
      },
      roll: {
        label: 'acceptAll',
        when: ({ openDefects }) => openDefects > 1,
        sends: { all: true },
        form: acceptForm,
      },
    },
  },

  'wound-to': {
    role: 'operator',
    fields: {
      code: {
        kind: 'sticker',
        isRequired: true,
        about: 'The sticker that is now at the scanner.',
        help: 'the sticker now at the scanner',
      },
    },
    lanes: 'sameRow',
    needsStop: true,
    needsRest: true,
    keepsUndo: true,
    offers: {
      reel: { label: 'woundBack', when: ({ isAtRest }) => isAtRest, isUntried: true, form: { kind: 'none' } },
      line: {
        when: ({ isAtRest, hasPassedStickers }) => isAtRest && hasPassedStickers,
        isUntried: true,
        form: { kind: 'codes', labels: { code: 'nowAtScanner' }, prefix: 'enumerated' },
      },
    },
  },

  'start-roll': {
    role: 'operator',
    fields: {
      lane,
      marker: { kind: 'marker', about: 'The code of the lost marker.', help: 'the code of the lost marker' },
    },
    lanes: 'every',
    waitsForForwardPass: true,
    offers: {
      line: {
        when: ({ hasMarkers }) => hasMarkers,
        form: {
          kind: 'codes',
          labels: { marker: 'lostMarker' },
          prefix: 'newRoll',
          isOptional: true,
          question: 'ask.start-roll',
        },
      },
    },
  },

  'close-roll': {
    role: 'operator',
    fields: { lane },
    lanes: 'every',
    needsStop: true,
    waitsForForwardPass: true,
    offers: { line: { form: { kind: 'confirm', question: 'ask.close-roll' } } },
  },

  'scrap-roll': {
    role: 'quality',
    fields: { lane, roll },
    lanes: 'rollAtHand',
    needsStop: true,
    waitsForForwardPass: true,
    offers: {
      roll: {
        when: ({ isLatest, openDefects, isOnHold }) => isLatest || openDefects > 0 || isOnHold,
        form: { kind: 'scrap' },
      },
    },
  },

  'take-off': {
    role: 'operator',
    fields: {},
    lanes: 'every',
    needsStop: true,
    offers: { line: { form: { kind: 'confirm', question: 'ask.take-off' } } },
  },

  settle: {
    role: 'quality',
    fields: {
      reason: { ...reason, isRequired: true },
      uid: {
        kind: 'name',
        isRequired: true,
        about: 'The uid of a roll that has unknown codes.',
        help: 'the uid of the roll',
      },
      found: {
        kind: 'choice',
        choices: stockFindings,
        isRequired: true,
        about:
          'The codes are on a roll that is fit to ship, or are gone for good. A roll that is not on record may also never have been run.',
        help: 'what has become of its unknown codes',
      },
      label: {
        kind: 'name',
        about:
          "For a roll that is not on record: the uid on the label that it has, which then replaces the line's own.",
        help: "the uid on the roll's label, if it has another",
      },
    },
    lanes: 'every',
    isDeskWork: true,
    leavesWebAlone: true,
    keepsScanCapture: true,
    offers: { rollToCheck: { isUntried: true, form: { kind: 'settle' } } },
  },

  'quality-result': {
    role: 'quality',
    fields: {
      result: {
        kind: 'choice',
        choices: ['pass', 'fail'],
        isRequired: true,
        about: "A fail stops the line, and fails the block's roll.",
        help: 'the verdict',
      },
      block: { kind: 'number', about: 'By default the latest.', help: 'by default the latest' },
      lane,
    },
    lanes: 'latestBlock',
    keepsUndo: true,
    isDeskWork: true,
    leavesWebAlone: true,
    offers: { block: { triedWith: { result: 'pass' }, form: { kind: 'qualityResult' } } },
  },

  'select-job': {
    role: 'supervisor',
    fields: { job: { kind: 'job', isRequired: true, about: "The job's name.", help: 'the job' } },
    lanes: 'wholeLine',
    needsStop: true,
    waitsForForwardPass: true,
    offers: { line: { when: ({ mayChangeJob }) => mayChangeJob, isUntried: true, form: { kind: 'job' } } },
  },

  'start-order': {
    role: 'operator',
    fields: {
      order: {
        kind: 'name',
        isRequired: true,
        about: "The order's name or number.",
        help: "the order's name or number",
      },
      first: {
        kind: 'numberOrCode',
        isRequired: true,
        about: 'The first number, or its code.',
        help: 'the first number, or its code',
      },
      total: {
        kind: 'number',
        upTo: 'orderTotal',
        isRequired: true,
        about: 'Numbers in the whole order.',
        help: 'numbers in the whole order',
      },
      job: {
        kind: 'job',
        about: 'By default the present one. Another needs a stopped line.',
        help: 'the job',
      },
      count: {
        kind: 'number',
        upTo: 'rollCount',
        about: "Numbers in a roll; by default the job's.",
        help: "numbers in a roll; by default the job's",
      },
      customer: { kind: 'name', help: 'for whom' },
      elements: {
        kind: 'elements',
        about: 'GS1 elements that every label of the order must have, such as { "10": "LOT42A" }.',
        help: 'GS1 elements that every label must have, such as 10=LOT42A,17=280630',
      },
      overlap: {
        kind: 'flag',
        about: 'Starts it although some of its numbers are on record, which are then due again.',
        help: 'although some of its numbers are on record',
      },
    },
    lanes: 'wholeLine',
    waitsForForwardPass: true,
    offers: { line: { when: ({ mayChangeJob }) => mayChangeJob, isUntried: true, form: { kind: 'order' } } },
  },

  acknowledge: {
    role: 'anyRole',
    fields: { lane, roll: { ...roll, about: 'By default the oldest.' } },
    lanes: 'oldestFailedRoll',
    keepsUndo: true,
    isDeskWork: true,
    leavesWebAlone: true,
    keepsScanCapture: true,
    // The page has its button beside the verdict of each failed roll.
    offers: {},
  },
} as const satisfies Record<string, ActionTraits>;

/** A stop and a resume come in the same ways as actions, but the controller carries them out itself. */
const commandTable = {
  stop: { role: 'anyone', fields: {}, ignoresUnknownFields: true },
  resume: {
    role: 'operator',
    fields: {
      stop: {
        kind: 'stopId',
        about: 'The stop.id that the person saw. The resume is refused for any other.',
        help: 'only if this is still the id of the stop',
      },
    },
    ignoresUnknownFields: true,
  },
  ...actionTable,
} as const satisfies Record<string, CommandTraits>;

export type ActionName = keyof typeof actionTable;
export type CommandName = keyof typeof commandTable;

/** A command's own fields, with their exact types. */
export type FieldsOf<Name extends CommandName> = (typeof commandTable)[Name]['fields'];

/** The names of the actions whose row has these values, as in `ActionNameWith<{ lanes: 'sameRow' }>`. */
export type ActionNameWith<Traits> = {
  [Name in ActionName]: (typeof actionTable)[Name] extends Traits ? Name : never;
}[ActionName];

export const actions: Readonly<Record<ActionName, ActionTraits>> = actionTable;
export const commands: Readonly<Record<CommandName, CommandTraits>> = commandTable;

export const actionNames = Object.keys(actionTable) as ActionName[];
export const commandNames = Object.keys(commandTable) as CommandName[];

/** The commands that the settings give to roles. Who may give the others is fixed. */
export const assignableCommands = commandNames.filter(
  (name) => commands[name].role !== 'anyone' && commands[name].role !== 'anyRole',
);

/** The id of a command's name. The compiler complains here if `src/locales/en/actions.ts` lacks one. */
export function labelOf(name: CommandName): LabelId {
  return `do.${name}` as const;
}

export function isActionName(name: unknown): name is ActionName {
  return typeof name === 'string' && Object.hasOwn(actionTable, name);
}
