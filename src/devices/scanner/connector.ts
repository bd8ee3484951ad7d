/** Chooses the kind of scanner that the settings name. */
import type { Clock } from '../../base/clock.ts';
import type { ScannerSettings } from '../../settings/schema.ts';
import { withHeartbeat } from './heartbeat.ts';
import type { Connect } from './scanner.ts';

/** Each kind of scanner loads its own native code, and only when it is the one in use. */
function deviceOf(settings: ScannerSettings, clock: Clock): Connect {
  return async (link) => {
    if (settings.type === 'hid') return (await import('./hid/connect.ts')).connectHid(settings, clock, link);
    if (settings.type === 'serial') return (await import('./serial.ts')).connectSerial(settings, clock, link);
    const { host, port, listen, from } = settings;
    if (listen !== undefined && from !== undefined)
      return (await import('./tcp-listener.ts')).listenTcp({ ...settings, listen, from }, clock, link);
    if (host === undefined || port === undefined) throw new Error('A TCP reader has no address.');
    return (await import('./tcp.ts')).connectTcp({ ...settings, host, port }, clock, link);
  };
}

export function connectorFor(settings: ScannerSettings, clock: Clock): Connect {
  const connect = deviceOf(settings, clock);
  if (settings.heartbeat === undefined) return connect;
  // A reader that has restarted knows nothing of the old connection. Where Rollcall made that connection, it must make
  // a new one.
  const reopens = settings.type === 'tcp' && settings.listen === undefined;
  return withHeartbeat(connect, { ...settings.heartbeat, reopens }, clock);
}
