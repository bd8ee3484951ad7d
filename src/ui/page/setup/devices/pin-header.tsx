/** A Pi's 40-pin header, to choose a pin on. */
import type { JSX } from 'preact';

/** What lies at each place, from 1: a BCM number, or a supply. */
const HEADER =
  '3V3 5V 2 5V 3 GND 4 14 GND 15 17 18 27 GND 22 23 3V3 24 10 GND 9 25 11 8 GND 7 0 1 5 GND 6 12 13 GND 19 16 26 20 GND 21'.split(
    ' ',
  );

export const headerPinOf = (pin: number): number => HEADER.indexOf(String(pin)) + 1;

interface Props {
  chosen: number | undefined;
  taken: number[];
  onChoose(pin: number): void;
}

/** Twenty in a row would be too small for gloves, so a wide screen shows it in two halves. */
export function PinHeader({ chosen, taken, onChoose }: Props): JSX.Element {
  return (
    <div class="pin-header">
      {[0, 20].map((from) => (
        <div key={from}>
          {HEADER.slice(from, from + 20).map((what, index) => {
            const [headerPin, pin] = [from + index + 1, Number(what)];
            return Number.isNaN(pin) ? (
              <span key={headerPin} class={what === 'GND' ? 'ground' : 'supply'}>
                {what} <small>{headerPin}</small>
              </span>
            ) : (
              <button
                key={headerPin}
                type="button"
                aria-pressed={pin === chosen}
                disabled={taken.includes(pin)}
                onClick={() => onChoose(pin)}
              >
                GPIO{pin} <small>{headerPin}</small>
              </button>
            );
          })}
        </div>
      ))}
    </div>
  );
}
