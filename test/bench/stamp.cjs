// This is preloaded into a controller, and notes the time of each write to the pin. On SIGUSR2 it saves those times to
// a file.
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const { STAMPED_PIN, STAMPS } = process.env;
const { writeSync } = fs;
const stamps = [];

if (isMainThread) {
  fs.writeSync = (descriptor, ...rest) => {
    const written = writeSync(descriptor, ...rest);
    stamps.push([descriptor, process.hrtime.bigint()]);
    return written;
  };
  process.once('SIGUSR2', () => {
    fs.writeSync = writeSync;
    const isPin = (link) => fs.existsSync(link) && fs.readlinkSync(link) === STAMPED_PIN;
    const own = stamps.splice(0).filter(([descriptor]) => isPin(`/proc/self/fd/${descriptor}`));
    fs.writeFileSync(`${STAMPS}.new`, own.map(([, at]) => at).join('\n'));
    fs.renameSync(`${STAMPS}.new`, STAMPS);
  });
}
