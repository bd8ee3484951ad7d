import { expect, it } from 'vitest';
import { wholeUrlOf, withoutUrlSecrets, withUrlHidden } from '../../src/base/broker-url.ts';

it.each([
  ['mqtt://broker.example:1883', 'mqtt://broker.example:1883'],
  ['wss://broker.example/mqtt', 'wss://broker.example/mqtt'],
  ['wss://[2001:db8::1]:443/mqtt/', 'wss://[2001:db8::1]:443/mqtt/'],
  ['wss://broker.example/mqtt?token=a@b,c', 'wss://broker.example/mqtt?hidden'],
  ['WSS://broker.example?secret', 'WSS://broker.example?hidden'],
  ['ws://broker.example/mqtt/7f3a', 'ws://broker.example/mqtt/hidden'],
  ['ws://broker.example/7f3a9c', 'ws://broker.example/hidden'],
  ['ws://broker.example/mqtt#key', 'ws://broker.example/mqtt#hidden'],
  ['mqtts://press:hunter2@broker.example', 'mqtts://hidden@broker.example'],
])('shows %s as %s, alone or within a text', (url, shown) => {
  const settings = withUrlHidden({ url });
  expect([JSON.stringify(settings), wholeUrlOf({ ...settings })]).toEqual([`{"url":"${shown}"}`, url]);
  expect(withoutUrlSecrets(`{ url: ${url}, next: "${url}" }`)).toBe(`{ url: ${shown}, next: "${shown}" }`);
  expect(withoutUrlSecrets(shown)).toBe(shown);
});

it('hides all of a token that has a space or a quote in it', () => {
  expect(withUrlHidden({ url: 'ws://broker.example/mqtt?a="b c",' }).url).toBe(
    'ws://broker.example/mqtt?hidden',
  );
});
