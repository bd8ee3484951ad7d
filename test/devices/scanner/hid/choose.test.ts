import { expect, it } from 'vitest';
import { keyboardDescriptor, posDescriptor } from '../../../../src/cli/simulator/scanner-reports.ts';
import { chooseScanner } from '../../../../src/devices/scanner/hid/choose.ts';
import { ibmDescriptor, vendorDescriptor } from '../../../support/hid.ts';

const descriptors = {
  keyboard: keyboardDescriptor,
  pos: posDescriptor,
  ibm: ibmDescriptor,
  vendor: vendorDescriptor,
};
const device = (path, productId, more) => ({
  path,
  vendorId: 0x1209,
  productId,
  interface: 0,
  product: 'Thing',
  ...more,
});
const ids = (productId) => ({ vendorId: 0x1209, productId });
const choose = (devices, wanted = {}) =>
  chooseScanner(devices, wanted, (path) => descriptors[path.replace(/\d/, '')]).map(({ path }) => path);

it.each(['pos', 'ibm'])(
  "takes a lone %s scanner without ids, and leaves a person's keyboard alone",
  (mode) => {
    expect(choose([device('keyboard', 1), device(mode, 2), device(mode, 2), device('vendor', 3)])).toEqual([
      mode,
    ]);
  },
);

it('takes a keyboard only by its ids, and says which they are', () => {
  expect(() => choose([device('keyboard', 1)])).toThrow(
    /needs scanner.vendorId.*vendorId: 0x1209, productId: 0x0001/,
  );
  expect(choose([device('keyboard', 1), device('pos', 2)], ids(1))).toEqual(['keyboard']);
});

it('listens on every interface of a scanner that can carry codes, unless told which', () => {
  const devices = ['vendor', 'keyboard', 'pos'].map((path, index) => device(path, 1, { interface: index }));
  expect(choose(devices, ids(1))).toEqual(['keyboard', 'pos']);
  expect(choose(devices, { ...ids(1), protocol: 'pos' })).toEqual(['pos']);
});

it('tells two scanners of one model apart by serial number, and never guesses between them', () => {
  const pair = [device('pos1', 1, { serialNumber: 'A' }), device('pos2', 1, { serialNumber: 'B' })];
  expect(choose(pair, { ...ids(1), serialNumber: 'B' })).toEqual(['pos2']);
  expect(() => choose(pair, ids(1))).toThrow(/More than one.*"A".*"B"/);
  expect(() => choose([device('pos1', 1), device('pos2', 1)])).toThrow('More than one');
});

it('says why the named device will not do', () => {
  expect(() => choose([device('vendor', 1)], ids(1))).toThrow('Switch the scanner');
  expect(() => choose([device('pos', 1)], { ...ids(1), protocol: 'ibm' })).toThrow('It is in pos mode');
  expect(() => choose([], ids(1))).toThrow('No scanner with vendorId: 0x1209, productId: 0x0001');
});
