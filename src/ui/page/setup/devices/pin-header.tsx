/** A picture of the Pi's 40-pin header, on which a pin is chosen. */
import type { JSX } from 'preact';

/** What each pin of the header is, from pin 1 to pin 40: a GPIO's BCM number, a supply or ground. */
const HEADER =
  '3V3 5V 2 5V 3 GND 4 14 GND 15 17 18 27 GND 22 23 3V3 24 10 GND 9 25 11 8 GND 7 0 1 5 GND 6 12 13 GND 19 16 26 20 GND 21'.split(
    ' ',
  );

/** Where a GPIO is on the header. GPIO17, for example, is pin 11. */
export const headerPinOf = (pin: number): number => HEADER.indexOf(String(pin)) + 1;

interface Props {
  chosen: number | undefined;
  taken: number[];
  onChoose(pin: number): void;
}

/** The header is drawn in two halves, because twenty buttons in a row would be too small for a gloved finger. */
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
