/** The names of the actions that people can take, and the reasons why one is refused. */
export default {
  'do.stop': 'Stop',
  'do.resume': 'Resume',
  'do.replace': 'Replace',
  'do.remove': 'Remove',
  'do.accept': 'Accept',
  'do.wound-to': 'Set web position',
  'do.start-roll': 'Start roll',
  'do.close-roll': 'Close roll',
  'do.scrap-roll': 'Scrap roll',
  'do.quality-result': 'QC result',
  'do.select-job': 'Choose job',
  'do.start-order': 'New order',
  'do.acknowledge': 'Acknowledge',
  'do.sign-in': 'Sign in',
  'do.settings': 'Settings',
  'do.setup-restart': 'Controller restarted',
  'do.setup-settings': 'Settings changed',
  'do.setup-fall-back': 'Last working settings put back by the controller',
  'do.setup-fall-back-seen': 'Return to earlier settings seen',
  'do.setup-go-back': 'Last working settings put back',
  'do.setup-user-add': 'User added',
  'do.setup-user-role': 'Role changed',
  'do.setup-user-pin': 'New PIN',
  'do.setup-user-unlock': 'User unlocked',
  'do.setup-user-remove': 'User removed',
  'do.setup-clock': 'Clock set by hand',
  'do.setup-backup': 'Backup made',
  'do.setup-restore': 'Backup restored',
  'do.setup-claim': 'First supervisor added',
  'do.setup-commissioning': 'Commissioning check',
  'do.setup-first-run': 'First set-up finished',
  'do.setup-freeze': 'Controller frozen as a test',
  'do.setup-job-add': 'Job added',
  'do.setup-job-edit': 'Job changed',
  'do.setup-job-rename': 'Job renamed',
  'do.setup-job-retire': 'Job retired',
  'do.setup-job-bring-back': 'Job brought back',
  'do.setup-line': 'Line set up',
  'do.setup-pins': 'Pins changed',
  'do.setup-scanner': 'Scanner changed',
  'do.setup-broker': 'Broker changed',
  'do.setup-test-output': 'Output tested',

  'signIn.wrong': 'The name or the PIN is wrong.',

  'signIn.lockedOut':
    '{name} is locked out after {tries} wrong PINs. Wait {minutes} min, or have a supervisor unlock them under Set-up, Users and PINs.',

  'signIn.tooManyTries': 'Too many tries. Wait a minute.',

  'refusal.windBackFurther':
    'The web is not far enough back for the mend to be checked. Wind back {count} more stickers.',

  'refusal.beingReread':
    'Stickers that were wound back are being read again. Wait until that is done, or the machine stands.',

  'signIn.needed': 'Sign in first.',

  'refusal.unseenCause': 'A new cause came while the line was being resumed. Look at it, then resume again.',

  'refusal.notPassed': '{code} is not among the stickers that have passed the scanner.',

  'refusal.notACode': '"{code}" is none of the job\'s codes. Give it as it is printed.',

  'refusal.notReached':
    'The scanner has not come to {first} and {last} on roll {roll}: {next} is next. Remove them once they show as a gap.',

  'refusal.alreadyRemoved': '{first} and {last} have been removed already.',

  'order.noSuchNumber': 'The job {job} has no number {number}. Check the first number.',

  'order.tooFewNumbers':
    'From {first} on, the job {job} has only {count} numbers. Check the first number and the quantity.',

  'order.overlaps':
    'The order overlaps earlier rolls: {count} of its numbers are on record, from {first} to {last}. If they are meant to be printed again, confirm that with "overlap".',

  'order.rollIsOpen':
    'Roll {roll} is open, and an order is started between rolls. Finish it, or use "close-roll".',

  'refusal.noSuchLane': 'The job has only {lanes} lanes.',

  'refusal.otherLane': 'That is in lane {lane}, and not in lane {named}.',

  'order.partRow': '{total} numbers do not fill whole rows of {lanes} lanes. Give {whole}.',

  'order.lanesOverlap':
    'With {each} numbers in each lane, two lanes would have the same ones. Lower the quantity, or raise lanes.offset.',

  'order.laneRunsOut': 'Lane {lane} runs out of numbers. Check the first number and the quantity.',
  'do.undo': 'Undo',
  'refusal.nothingToUndo':
    'There is nothing to undo. A Replace or a Remove can be undone only until the line is resumed, or until an action such as Accept follows it.',
  'refusal.tooManyClaims':
    'Roll {roll} has had {count} actions, and takes no further repair. Have its defects accepted, or have it scrapped.',
} as const;
