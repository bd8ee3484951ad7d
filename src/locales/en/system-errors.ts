/**
 * The kinds of error that the system or a library can report. The log, the terminal and payloads show the error's own
 * text. The page shows a sentence from `on-page.ts` in its place.
 */
export default {
  'systemError.refused': '{text}',
  'systemError.timedOut': '{text}',
  'systemError.unreachable': '{text}',
  'systemError.unknownName': '{text}',
  'systemError.cutOff': '{text}',
  'systemError.portInUse': '{text}',
  'systemError.foreignAddress': '{text}',
  'systemError.notSignedIn': '{text}',
  'systemError.certificate': '{text}',
  'systemError.missing': '{text}',
  'systemError.forbidden': '{text}',
  'systemError.busy': '{text}',
  'systemError.diskFull': '{text}',
  'systemError.readOnly': '{text}',
  'systemError.inputOutput': '{text}',
  'systemError.other': '{text}',
} as const;
