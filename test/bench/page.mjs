import { once } from 'node:events';
import { get } from 'node:http';
import { WebSocket } from 'ws';

/** Asks of the controller what an open page does: its feed, and the roll's map whenever the record has grown. */
export async function openPage(url) {
  const socket = new WebSocket(`${url}page/live`).on('error', () => {});
  let asked = '';
  socket.on('message', (beat) => {
    const { view } = JSON.parse(beat);
    const path = view?.state.roll && `page/rolls/${view.state.roll.id}?event=${view.recorded}`;
    if (path && path !== asked) get(url + path, (response) => response.resume()).on('error', () => {});
    asked = path ?? asked;
  });
  await once(socket, 'open');
  return socket;
}
