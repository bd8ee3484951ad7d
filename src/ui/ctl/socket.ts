/** How `rollcall ctl` reaches the controller: one line of JSON each way, over a Unix socket in `dataDir`. */
import { openSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';

const NAME = 'control.sock';
/** Linux silently cuts off a socket address that is much longer than this. */
const MAX_ADDRESS_BYTES = 100;

/** The file descriptor of each folder that has been opened. */
const folders = new Map<string, number>();

/** If the folder's path is too long for an address, the socket is reached through a file descriptor of the folder. */
export function socketPath(dataDir: string): string {
  const path = join(dataDir, NAME);
  if (Buffer.byteLength(path) <= MAX_ADDRESS_BYTES) return path;
  const folder = folders.get(dataDir) ?? openSync(dataDir, 'r');
  folders.set(dataDir, folder);
  return `/proc/self/fd/${folder}/${NAME}`;
}

/** Reads the first line. Null if the other end disconnects before the line is complete, or if the line is too long. */
export function readLine(socket: Socket, maxLength: number): Promise<string | null> {
  return new Promise((resolve) => {
    let text = '';
    socket.setEncoding('utf8').on('close', () => resolve(null));
    socket.on('data', function gather(piece: string) {
      text += piece;
      const end = text.indexOf('\n');
      if (end < 0 && text.length <= maxLength) return;
      socket.off('data', gather);
      resolve(end < 0 || end > maxLength ? null : text.slice(0, end));
    });
  });
}
