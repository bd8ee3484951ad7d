/** Finds the text that a form shows for a key. If no text has the id that is returned, the key has no label. */

/** The fields whose labels are not named after their keys. The broker's and the scanner's forms send some without a group. */
const FIELD_LABELS = new Map([
  ['mqtt.url', 'setup.broker.address'],
  ['url', 'setup.broker.address'],
  ['address', 'setup.broker.address'],
  ['mqtt.username', 'setup.broker.user'],
  ['username', 'setup.broker.user'],
  ['mqtt.passwordFile', 'setup.broker.password'],
  ['passwordFile', 'setup.broker.password'],
  ['password', 'setup.broker.password'],
  ['mqtt.commandRole', 'setup.broker.commandRole'],
  ['commandRole', 'setup.broker.commandRole'],
  ['scanner.host', 'setup.scanner.readerAddress'],
  ['scanner.from', 'setup.scanner.readerAddress'],
  ['scanner.port', 'setup.scanner.port'],
  ['scanner.listen', 'setup.scanner.port'],
  ['scanner.path', 'setup.scanner.path'],
  ['scanner.baudRate', 'setup.scanner.speed'],
  ['scanner.dataBits', 'setup.scanner.frame'],
  ['scanner.parity', 'setup.scanner.frame'],
  ['scanner.layout', 'setup.scanner.layout'],
  ['gpio.mark.after', 'setup.pins.markAfter'],
  ['gpio.mark.pulseMs', 'setup.pins.markPulse'],
  ['table.distance', 'setup.pins.tableDistance'],
  ['table.brakes', 'setup.pins.tableBrakes'],
  ['timeZone', 'setup.firstRun.timeZone'],
  ['passphrase', 'setup.restore.passphrase'],
  ['role', 'setup.users.role'],
]);

/** A form has one field for a whole list, so `shifts.0` has the label of `shifts`. */
const withoutIndex = (key: string): string => key.replace(/\.\d+$/, '');

/** For a key as a job's own file has it, such as `count`. */
export function jobLabelId(key: string): string {
  const field = withoutIndex(key).replace(/^parts\.\d+\..*/, 'parts');
  const reason = /^faults\.(.+)/.exec(field)?.[1];
  return reason ? `reason.${reason}.name` : `jobKey.${field}`;
}

/** For a key as the line's settings have it, such as `web.idleMs` or `job.count`, or for a field of a call. */
export function settingLabelId(key: string): string {
  if (key.startsWith('job.')) return jobLabelId(key.slice('job.'.length));
  // The calls that save the broker and the pins wrap their forms in one more group.
  const field = withoutIndex(key).replace(/^broker\./, '');
  const pin = /^(?:gpio|pins)\.(\w+)(?:\.pin|\.activeLow)?$/.exec(field)?.[1];
  return FIELD_LABELS.get(field) ?? (pin ? `setup.pinName.${pin}` : `setup.settings.key.${field}`);
}
