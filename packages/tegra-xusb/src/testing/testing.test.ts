import { usbDevices } from '@sdk/usb';
import { usbConnectors, UsbDisk } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { bootXusb } from './index.js';

const PORT = `&pads { usb2 { lanes { lane: usb2-0 { nvidia,function = "xusb"; #phy-cells = <0>; }; }; }; };
  &ports { usb2-0 { mode = "host"; vbus-supply = <&vbus0>; }; };`;

function speedsOn(board, chip) {
  const { sim, kernel } = bootXusb(board, { chip });
  usbConnectors(sim)[0].plug(new UsbDisk());
  kernel.run(1e6);
  return usbDevices(kernel).map(({ speed }) => speed);
}

it.each(['tegra186', 'tegra194', 'tegra234'])('enumerates on %s, only if the host lists the lane', (chip) => {
  expect(speedsOn(`${PORT} &host { phys = <&lane>; phy-names = "usb2-0"; };`, chip)).toEqual(['high']);
  expect(speedsOn(PORT, chip)).toEqual([]);
});

it('counts the lines of the board from its own start', () => {
  expect(() => bootXusb('\n&host { phys = <&absent>; };')).toThrow('board.dts:2');
});

it('refuses a chip that it does not have', () => {
  expect(() => bootXusb(PORT, { chip: 'tegra210' })).toThrow('not tegra210');
});
