// Preloaded into a controller: notes when it writes the pin, until SIGUSR2 asks for those times.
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
