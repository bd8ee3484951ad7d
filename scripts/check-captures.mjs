// Decodes recordings of real scanners with the built program, and compares the codes with those in expected.json. The
// argument is the folder that holds both.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const folder = process.argv[2];
const read = (file) => readFileSync(join(folder, file), 'utf8');

const checks = [
  ...JSON.parse(read('expected.json')).map(({ file, protocol, codes }) => ({
    files: [file],
    flags: ['--protocol', protocol],
    passes: ({ stdout }) => stdout === `${codes.join('\n')}\n`,
  })),
  // These join a real scanner's descriptor to real reports, to check that the descriptor selects the right decoder.
  {
    files: ['descriptor-keyboard.hid', 'keyboard-alt-keypad.hid'],
    passes: ({ stdout }) => stdout === 'SIP-4-1\n',
  },
  {
    files: ['descriptor-pos.hid', 'pos-continued-reply.hid'],
    passes: ({ stdout }) => /^Product Name.*Software Part Number.*Checksum: N\/A\n$/.test(stdout),
  },
  {
    files: ['descriptor-vendor.hid'],
    passes: ({ status, stderr }) => status === 2 && stderr.includes('Switch the scanner'),
  },
];

const failures = checks.filter(({ files, flags = [], passes }) => {
  const input = files.map(read).join('\n');
  const result = spawnSync(process.execPath, ['dist/main.js', 'decode', '-', ...flags], {
    input,
    encoding: 'utf8',
  });
  const passed = passes(result);
  console.log(
    passed ? `ok ${files.join(' + ')}` : `FAILED ${files.join(' + ')}\n${result.stdout}${result.stderr}`,
  );
  return !passed;
});
for (const file of readdirSync(folder)) {
  if (file.endsWith('.hid') && !checks.some(({ files }) => files.includes(file)))
    console.log(`no expectation for ${file}`);
}
console.log(`captures: ${checks.length - failures.length} passed, ${failures.length} failed`);
process.exit(failures.length > 0 ? 1 : 0);
