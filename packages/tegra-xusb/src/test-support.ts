import type { Finding } from '@sdk/core';
import { usbDevices } from '@sdk/usb';
import { usbConnectors, UsbDisk, UsbKeyboard } from '@sdk/usb/model';
import { assemble, clocksOf, HOST_CLOCKS, type XusbTestOptions } from './testing/chip.js';

export const hostClocksWithout = (name: string) => `&host { ${clocksOf(HOST_CLOCKS, 0, name)} };`;

const lanes = (kind: string, enabled: number) =>
  [0, 1, 2]
    .map((index) => {
      const status = index < enabled ? 'okay' : 'disabled';
      return `${kind}_lane${index}: ${kind}-${index} { nvidia,function = "xusb"; #phy-cells = <0>; status = "${status}"; };`;
    })
    .join('\n');

/** usb2-0 and usb3-1 are a dual-role connector, usb2-1 and usb3-0 a host connector, and usb2-2 is one without SuperSpeed. */
const BOARD = `
/ { sense: sense-pins { #gpio-cells = <2>; }; };
&usb2_pad { lanes { ${lanes('usb2', 3)} }; };
&pads { usb3_pad: usb3 { lanes { ${lanes('usb3', 2)} }; }; };
&ports {
  usb2_0: usb2-0 {
    mode = "otg"; usb-role-switch; vbus-supply = <&vbus0>;
    connector: connector { compatible = "gpio-usb-b-connector", "usb-b-connector"; id-gpios = <&sense 0 0>; };
  };
  usb2_1: usb2-1 { mode = "host"; vbus-supply = <&vbus1>; };
  usb2_2: usb2-2 { mode = "host"; };
  usb3_0: usb3-0 { nvidia,usb2-companion = <1>; };
  usb3_1: usb3-1 { nvidia,usb2-companion = <0>; };
  usb3_2: usb3-2 { status = "disabled"; };
};
&host {
  phys = <&usb2_lane0>, <&usb2_lane1>, <&usb2_lane2>, <&usb3_lane0>, <&usb3_lane1>;
  phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0", "usb3-1";
};
&xudc { phys = <&usb2_lane0>, <&usb3_lane1>; phy-names = "usb2-0", "usb3-0"; status = "okay"; };
`;

/** Boots the board above, with `edit` appended, and with a disk or a keyboard in each connector. */
export function bench(edit = '', options: XusbTestOptions = {}) {
  const { tree, sim, kernel, model, rail } = assemble(BOARD + edit, options);
  for (const connector of usbConnectors(sim)) connector.plug(connector.superSpeed ? new UsbDisk() : new UsbKeyboard());
  kernel.run(2_000_000);

  const outcomeOf = (label: string) => {
    const device = [...kernel.devices].find(({ node }) => node === tree.find(`&${label}`));
    return device?.status === 'failed' ? device.error?.errno : device?.status;
  };
  return {
    sim,
    kernel,
    model,
    rail,
    /** Of the pad controller, the host controller and the device controller. */
    outcomes: () => ['padctl', 'host', 'xudc'].map(outcomeOf).join(' '),
    devices: () =>
      usbDevices(kernel)
        .map(({ port, speed }) => `${port} ${speed}`)
        .sort(),
    whyDead: (port: string) =>
      usbConnectors(sim)
        .find(({ name }) => name === port)
        ?.whyDead(),
    /** Both controllers may fail because of the same line. */
    findings(): Finding[] {
      const all = [...kernel.devices]
        .filter(({ status }) => status !== 'disabled')
        .flatMap((device) =>
          [device.error?.finding ?? [], device.findings, ...(device.driver?.audit?.(device) ?? [])].flat(),
        );
      return [...new Map(all.map((each) => [`${each.id} ${each.at?.node.path} ${each.at?.property}`, each])).values()];
    },
  };
}
