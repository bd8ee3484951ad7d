/**
 * Finds the message behind a finished English sentence. Journals from before message ids hold only such sentences, and
 * so do the MQTT payloads that the plant page shows. Nothing else may read a finished sentence.
 */
import { type Message, type MessageId, verbatim } from '../../machines/message.ts';

/** The sentences as they were released. This table is frozen: it stays the same when a text in `en` is reworded. */
export const releasedTexts = {
  'scanner.noHeartbeat': 'The reader has sent no heartbeat for {ms} ms.',
  'scanner.notConnected': 'The reader at {from} has not connected to port {port}.',
  'scanner.turnedAway': 'A connection from {sender} was turned away, since scanner.from is {from}.',
  'scanner.sevenBits':
    'The reader seems to send 7 data bits: set scanner.dataBits to 7 and scanner.parity to {parity}.',
  'scanner.sevenBitsAtServer':
    'The reader seems to send 7 data bits: set its serial device server to 7 data bits and parity {parity}.',
  'scanner.functionKey':
    'The scanner sends the key {key}. Say in scanner.functionKeys what it stands for: gs, suffix or ignore.',
  'layout.other': 'With the {layoutName} keyboard layout it reads {code}: set scanner.layout to {layout}.',
  'layout.twoOthers':
    'With another keyboard layout it reads {code}: set scanner.layout to {layouts} or {lastLayout}, whichever the scanner is set to.',
  'layout.several':
    'It would be a good code with several keyboard layouts ({layouts}). Look up which one the scanner is set to, and put that in scanner.layout.',
  'detail.onEarlierRoll': 'An earlier roll has it.',
  'detail.notOfJob': "It is not one of the job's numbers.",
  'detail.notOfRoll': "It is not one of the roll's numbers.",
  'detail.saidCutOut': 'It was said to be cut out.',
  'detail.lowGrade': 'Its grade is {grade}, and the least is {min}.',
  'code.prefixes': 'A code begins with one of {prefixes}.',
  'code.exactDigits': '{prefix} must be followed by exactly {digits} digits.',
  'code.notListed': "It is not on the job's list.",
  'code.letterCase':
    'It differs from {code} only in letter case. The scanner may be changing the case: check its settings.',
  'code.checkDigit': 'Its check digit should be {check}.',
  'code.checkSpace': 'Its check character should be a space.',
  'code.checkSpaceMissing':
    'Its check character, a space, is missing. Check that the scanner sends spaces at the end of a code.',
  'code.mostDigits': '{prefix} must be followed by at most {digits} digits.',
  'code.exactDigitsAndCheck': '{prefix} must be followed by exactly {digits} digits, then a check digit.',
  'code.mostDigitsAndCheck': '{prefix} must be followed by at most {digits} digits, then a check digit.',
  'code.bareExactDigits': 'A code must be exactly {digits} digits.',
  'code.bareMostDigits': 'A code must be at most {digits} digits.',
  'code.lacksZeros':
    'The number must have exactly {digits} digits. If the codes are printed without leading zeros, set padded: false.',
  'code.hasZeros': 'The number has leading zeros. If the codes are printed with them, set padded: true.',
  'code.noZerosInJob': "The job's numbers have no leading zeros.",
  'code.noField': 'It has no field {field}, which should hold the code.',
  'gs1.noSerial': 'It holds no GS1 serial number (21).',
  'gs1.noSerialOrSeparator':
    'It holds no GS1 serial number (21). Check that the scanner sends the GS between fields.',
  'gs1.serialRunsOn':
    'The GS1 serial number (21) runs into another element. Check that the scanner sends the GS between fields.',
  'gs1.otherGtin': "Its GTIN is not the job's {gtin}.",
  'gs1.unknown': 'GS1 element {element} does not exist.',
  'gs1.checkDigit': 'GS1 element {element} should have the check digit {check}.',
  'gs1.checkCharacters': 'GS1 element {element} should have the check characters {check}.',
  'gs1.noDate': 'GS1 element {element} holds {value}, which is no date.',
  'gs1.noTime': 'GS1 element {element} holds {value}, which is no time.',
  'gs1.character': 'GS1 element {element} may not hold the character "{character}".',
  'gs1.value': 'GS1 element {element} may not hold {value}.',
  'gs1.tooShort': 'GS1 element {element} is too short: it has {length} characters, and needs {min}.',
  'gs1.tooLong': 'GS1 element {element} is too long: it has {length} characters, and the most is {max}.',
  'gs1.twice': 'GS1 element {element} comes twice, with different values.',
  'gs1.misplaced': 'GS1 element {element} is in the wrong place in the web address.',
  'gs1.brokenEscape': 'GS1 element {element} has a broken % escape.',
  'code.unreadable': 'The scanner saw a sticker that it could not read.',
  'detail.shutDown': 'It has been shut down.',
  'signIn.wrong': 'The name or the PIN is wrong.',
  'signIn.lockedOut':
    '{name} is locked out after {tries} wrong PINs. Wait {minutes} min, or have a supervisor unlock them under Set-up, Users and PINs.',
  'signIn.tooManyTries': 'Too many tries. Wait a minute.',
  'refusal.windBackFurther':
    'The web is not far enough back for the mend to be checked. Wind back {count} more stickers.',
  'refusal.beingReread':
    'Stickers that were wound back are being read again. Wait until that is done, or the machine stands.',
  'detail.bringingToTable': 'The machine is still running, to bring the place to the table.',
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
  'capture.notNow': 'A number can be scanned only between rolls, once the machine stands.',
  'capture.notANumber': '"{code}" is none of the job\'s numbers. Show a numbered sticker.',
  'row.tooManyCodes': 'The row has {codes} codes, and the job {lanes} lanes.',
  'capture.incompleteRow': 'Not every lane was read. Show a whole row.',
  'refusal.noSuchLane': 'The job has only {lanes} lanes.',
  'refusal.otherLane': 'That is in lane {lane}, and not in lane {named}.',
  'order.partRow': '{total} numbers do not fill whole rows of {lanes} lanes. Give {whole}.',
  'order.lanesOverlap':
    'With {each} numbers in each lane, two lanes would have the same ones. Lower the quantity, or raise lanes.offset.',
  'order.laneRunsOut': 'Lane {lane} runs out of numbers. Check the first number and the quantity.',
  'detail.lanesChanged':
    'The lanes of the job {job} have changed. It goes on as it was, until it is chosen again.',
} satisfies Partial<Record<MessageId, string>>;

function patternOf(text: string): RegExp {
  const literal = text.replace(/[.*+?^$()|[\]\\]/g, '\\$&');
  return new RegExp(`^${literal.replace(/\{(\w+)\}/g, '(?<$1>.{1,200}?)')}$`);
}

let patterns: [MessageId, RegExp][] | undefined;

/**
 * Gives the message that a released version wrote as this sentence. A sentence that is not in the table is kept as it
 * is.
 */
export function fromReleasedText(sentence: string): Message {
  patterns ??= Object.entries(releasedTexts).map(([id, text]) => [id as MessageId, patternOf(text)]);
  for (const [id, pattern] of patterns) {
    const match = pattern.exec(sentence);
    if (match) return match.groups ? { id, values: { ...match.groups } } : { id };
  }
  return verbatim(sentence);
}
