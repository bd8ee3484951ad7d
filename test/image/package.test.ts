import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { version } from '../../src/base/version.ts';
import { scratch } from '../support/scratch.ts';

/** Runs a script in the arm64 Debian that the image is built from. The image's user rollcall is removed first. */
const IN_DEBIAN = `
tar -xf .cache/image/debian.tar -C "$0" --exclude='./dev/*'
cp release/rollcall_${version}_arm64.deb "$0/rollcall.deb"
touch "$0/dev/null"
trap 'rm -rf "$0"/*' EXIT
chroot "$0" sh -ec "sed -i /^rollcall:/d /etc/passwd /etc/group /etc/shadow /etc/gshadow; $1"`;

const runInDebian = (script) =>
  execFileSync('deploy/image/as-arm64-root', ['sh', '-ec', IN_DEBIAN, scratch(), script], {
    encoding: 'utf8',
  })
    .trim()
    .split('\n');

it('keeps the settings through an upgrade and a removal, and the record through a purge too', () => {
  const script = `
    tell() { echo "$1: $(tail -qn1 /etc/rollcall/rollcall.yaml /var/lib/rollcall/journal.db 2>/dev/null | xargs)"; }
    dpkg -i /rollcall.deb >/dev/null; tell "new and $(systemctl is-enabled rollcall)"
    echo "$(rollcall --version) $(id -nG rollcall) $(stat -c %U /var/lib/rollcall)"
    (cd /usr/lib/rollcall && node -r epoll -r serialport -r pdfkit -p '
      require("node-hid").getHidapiVersion();
      new (require("better-sqlite3"))().prepare("SELECT ?").pluck().get("the addons load")')
    echo settings >>/etc/rollcall/rollcall.yaml
    echo record >/var/lib/rollcall/journal.db
    systemctl --quiet disable rollcall
    dpkg -i /rollcall.deb >/dev/null; tell "upgraded and $(systemctl is-enabled rollcall)"
    dpkg -r rollcall >/dev/null; tell removed
    dpkg -P rollcall >/dev/null 2>&1; tell purged`;
  expect(runInDebian(script)).toEqual([
    'new and enabled: ',
    `${version} rollcall dialout plugdev gpio rollcall`,
    'the addons load',
    'upgraded and disabled: settings record',
    'removed: settings record',
    'purged: record',
  ]);
});

it('leaves the old controller in place where Node does not fit', () => {
  const script = `
    dpkg -i /rollcall.deb >/dev/null
    echo 'echo the old one' >/usr/bin/rollcall
    mkdir -p /run/systemd/system
    printf '#!/bin/sh\necho $1 >>/calls' >/usr/bin/systemctl
    printf '#!/bin/sh' >/usr/bin/udevadm
    upgrade() {
      : >/calls
      if dpkg -i /rollcall.deb >/said 2>&1; then echo taken; fi
      echo "$(grep -om1 "$1" /said); $(sh /usr/bin/rollcall); $(dpkg-query -Wf '\${Status}' rollcall);" $(grep -x 'start\\|stop' /calls)
    }
    cp /var/lib/dpkg/status /status
    for other in 18.20.4 22.12.0; do
      sed "/^Package: nodejs$/,/^$/s/^Version: .*/Version: $other/" /status >/var/lib/dpkg/status
      upgrade 'pre-depends on nodejs'
    done
    cp /status /var/lib/dpkg/status
    printf '#!/bin/sh\necho arm64 with ABI 127' >/usr/bin/node
    upgrade 'it is arm64 with ABI 127'`;
  expect(runInDebian(script)).toEqual([
    'pre-depends on nodejs; the old one; install ok installed;',
    'pre-depends on nodejs; the old one; install ok installed;',
    'it is arm64 with ABI 127; the old one; install ok installed; stop start',
  ]);
});
