import { readFileSync } from 'node:fs';
import { compile } from '@sdk/dt';
import { genericEhciDriver } from '@sdk/ehci';
import { bootKernel } from '@sdk/linux';
import { findings, genericOhciDriver } from '@sdk/ohci';
import { buildHostPair } from '@sdk/ohci/model';
import { Net } from '@sdk/sim';
import { stockUsbDisk, usbConnectors, UsbHub, UsbKeyboard } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { kernelImage } from '../support/kernel.js';
import { describeWith } from '../support/needs.js';

const blocks = ['ehci', 'ohci'].map((name, index) => ({
  name,
  compatible: [`generic-${name}`],
  regs: [{ address: 0x1000_0000 + index * 0x1000, size: 0x100 }],
  interrupts: [{ line: 40 + index }],
}));

function build(sim) {
  const pair = buildHostPair({ ehci: { block: sim.block('ehci') }, ohci: { block: sim.block('ohci') } });
  return (carrier) => void pair.addConnector(carrier, { name: 'J1', vbus: new Net('VBUS', true) });
}

const subsystems = [{ blocks, drivers: [genericEhciDriver, genericOhciDriver], build }];
const plugin = { findings, chips: [{ name: 'bare', compatible: ['acme,bare'], subsystems }] };

const tree = compile(
  `/dts-v1/; / {
    compatible = "acme,bare"; #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&gic>;
    cpus { #address-cells = <1>; #size-cells = <0>; cpu@0 { device_type = "cpu"; compatible = "arm,cortex-a53"; reg = <0>; }; };
    psci { compatible = "arm,psci-1.0"; method = "smc"; };
    timer { compatible = "arm,armv8-timer"; interrupts = <1 13 8>, <1 14 8>, <1 11 8>, <1 10 8>; };
    gic: interrupt-controller@3881000 {
      compatible = "arm,gic-400"; reg = <0x3881000 0x1000>, <0x3882000 0x2000>; interrupt-controller; #interrupt-cells = <3>;
    };
    usb@10000000 { compatible = "generic-ehci"; reg = <0x10000000 0x100>; interrupts = <0 40 4>; };
    usb@10001000 { compatible = "generic-ohci"; reg = <0x10001000 0x100>; interrupts = <0 41 4>; };
  };`,
  { file: 'bare.dts' },
);

describeWith(['qemu-system-aarch64', kernelImage], "Linux's ehci-hcd and ohci-hcd on the models", () => {
  it('hand the port to and fro, and see what is plugged into a hub later', async () => {
    let log = '';
    const { linux } = await bootKernel(tree, {
      plugins: [plugin],
      kernel: readFileSync(kernelImage),
      async afterwards(guest, { sim }) {
        const [socket] = usbConnectors(sim);
        for (const speed of ['full', 'high']) {
          const hub = new UsbHub({ speed, devices: [stockUsbDisk()] });
          socket.unplug();
          await guest.sleep(500);
          socket.plug(hub);
          await guest.sleep(3000);
          hub.plug(2, new UsbKeyboard({ speed: 'low' }));
          await guest.sleep(1500);
        }
        log = (await guest.log()).join('\n');
      },
    });
    expect(linux).toMatchObject({ end: 'done', disagreements: [], usb: [{}] });
    const arrivals = [...log.matchAll(/new (\w+)-speed USB device number \d+ using (\w+)/g)];
    expect(arrivals.map(([, speed, driver]) => `${driver} ${speed}`)).toEqual([
      ...['ehci high'],
      ...['ohci full', 'ohci full', 'ohci low'],
      ...['ehci high', 'ehci high', 'ehci low'],
    ]);
    expect(log.match(/Attached SCSI disk/g)).toHaveLength(3);
    expect(log).not.toMatch(/error -\d|HC died|WARNING/);
  });
});
