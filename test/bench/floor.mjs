// The "floor" is the least that a Node process can do: read a line, compare a number and write the pin. The line "GO"
// turns the run output on.
import { connect } from 'node:net';
import { Gpio } from 'onoff';

const pin = new Gpio(Number(process.argv[3]), 'low');
let [rest, due] = ['', 0];
connect(Number(process.argv[2]), '127.0.0.1').on('data', (bytes) => {
  const lines = (rest + bytes.toString('latin1')).split('\r');
  rest = lines.pop();
  for (const line of lines) {
    if (line === 'GO') pin.writeSync(1);
    else {
      const number = line[0] === 'X' ? 0 : Number(line.slice(2));
      if (number !== 0 && number !== due) pin.writeSync(0);
      due = number + 1;
    }
  }
});
