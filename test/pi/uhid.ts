/** Makes a scanner inside the guest's kernel, by writing the events of linux/uhid.h to /dev/uhid. */
const CREATE2 = 11;
const INPUT2 = 12;
const BUS_USB = 3;
export const INPUT_BYTES = 70;

export const UHID_IDS = { vendorId: 0x1209, productId: 0x0001 };

function createEvent(descriptor) {
  const event = Buffer.alloc(280);
  event.writeUInt32LE(CREATE2);
  event.write('Test scanner', 4);
  event.writeUInt16LE(descriptor.length, 260);
  event.writeUInt16LE(BUS_USB, 262);
  event.writeUInt32LE(UHID_IDS.vendorId, 264);
  event.writeUInt32LE(UHID_IDS.productId, 268);
  return Buffer.concat([event, descriptor]);
}

export function inputEvents(reports) {
  return Buffer.concat(
    reports.map((report) =>
      Buffer.concat([Buffer.of(INPUT2, 0, 0, 0, report.length, 0), report], INPUT_BYTES),
    ),
  );
}

/** The device lasts as long as the shell keeps `file`, a descriptor number, open. */
export async function plugIn(guest, descriptor, file = 3) {
  await guest.put('/tmp/create', createEvent(descriptor));
  await guest.sh(`exec ${file}<>/dev/uhid; dd if=/tmp/create bs=8192 status=none >&${file}`);
  return {
    /**
     * Pass at most 60 reports, since the kernel queues no more. A real scanner would send at most one a millisecond.
     */
    async send(reports) {
      await guest.put('/tmp/reports', inputEvents(reports));
      await guest.sh(`dd if=/tmp/reports bs=${INPUT_BYTES} status=none >&${file}`);
    },
    unplug: () => guest.sh(`exec ${file}>&-`),
  };
}
