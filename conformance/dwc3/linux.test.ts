import { readFileSync } from 'node:fs';
import { compile } from '@sdk/dt';
import { dwc3Driver, findings } from '@sdk/dwc3';
import { Dwc3Model } from '@sdk/dwc3/model';
import { bootKernel, findBusybox } from '@sdk/linux';
import { Net } from '@sdk/sim';
import { SimulatedUsbHost, usbConnectors, usbPlugs } from '@sdk/usb/model';
import { expect, it } from 'vitest';
import { cpio } from '../../packages/qemu/src/linux/cpio.js';
import { echoOverSerial } from '../linux/echo.js';
import { kernelImage } from '../support/kernel.js';
import { describeWith } from '../support/needs.js';

const BUSYBOX = '/busybox';
const GADGET = { port: 'usb', vendorId: 0x0525, productId: 0xa4a7 };
/** More packets than Linux's ring has TRBs. A terminal leaves these bytes as they are. */
const TEXT = Buffer.from(Array.from({ length: 24_000 }, (_, index) => `${index},`).join(''));

/** A chip that is one core, with PHYs that are always up. */
function pluginWith(release: number) {
  const regs = [{ address: 0x1000_0000, size: 0x1_0000 }];
  const usb = {
    blocks: [{ name: 'usb', compatible: ['snps,dwc3'], regs, interrupts: [{ line: 40 }] }],
    drivers: [dwc3Driver],
    build(sim) {
      const [usb2, superSpeed] = ['usb2', 'usb3'].map((name) => new Net(name, undefined));
      const core = new Dwc3Model(sim.block('usb'), { release, needs: {}, usb2, superSpeed });
      return (carrier) => core.attach(carrier, { hasSuperSpeed: true });
    },
  };
  return { findings, chips: [{ name: 'bare', compatible: ['acme,bare'], subsystems: [usb] }] };
}

const treeWith = (properties: string) =>
  compile(
    `/dts-v1/; / {
      compatible = "acme,bare"; #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&gic>;
      cpus { #address-cells = <1>; #size-cells = <0>; cpu@0 { device_type = "cpu"; compatible = "arm,cortex-a53"; reg = <0>; }; };
      psci { compatible = "arm,psci-1.0"; method = "smc"; };
      timer { compatible = "arm,armv8-timer"; interrupts = <1 13 8>, <1 14 8>, <1 11 8>, <1 10 8>; };
      gic: interrupt-controller@3881000 {
        compatible = "arm,gic-400"; reg = <0x3881000 0x1000>, <0x3882000 0x2000>; interrupt-controller; #interrupt-cells = <3>;
      };
      typec { compatible = "acme,type-c"; usb-role-switch = <&usb>; };
      usb: usb@10000000 { compatible = "snps,dwc3"; reg = <0x10000000 0x10000>; interrupts = <0 40 4>; ${properties} };
    };`,
    { file: 'bare.dts' },
  );

describeWith(['qemu-system-aarch64', kernelImage], "Linux's dwc3 on the model", () => {
  it('is a host, and then a serial gadget that moves data both ways', async () => {
    const seen = {};
    const { linux } = await bootKernel(treeWith('usb-role-switch;'), {
      plugins: [pluginWith(0x330b)],
      kernel: readFileSync(kernelImage),
      initrd: cpio({ [BUSYBOX]: readFileSync(findBusybox()), '/init': Buffer.from(`#!${BUSYBOX} true\n`) }),
      async afterwards(guest, { sim }) {
        usbConnectors(sim)[0].unplug();
        const host = new SimulatedUsbHost(sim.time, usbPlugs(sim)[0].device);
        await guest.writeFile(`${guest.root}/debug/usb/10000000.usb/mode`, 'device');
        await guest.sleep(1000);
        seen.speed = host.device?.speed;
        Object.assign(seen, await echoOverSerial(guest, host, BUSYBOX, TEXT));
        host.unplug();
        seen.complaints = (await guest.log()).filter((line) => /dwc3.*(fail|timed out|unexpected)|WARNING/i.test(line));
      },
    });
    const sent = { transferred: TEXT.length };
    expect(seen).toEqual({ speed: 'high', sent, exit: 0, isEchoed: true, complaints: [] });
    expect(linux).toMatchObject({ end: 'done', disagreements: [], usb: [{}], gadgets: [GADGET] });
  });

  it('is only a gadget where the OTG block is left to choose', async () => {
    const options = { plugins: [pluginWith(0x300a)], kernel: readFileSync(kernelImage) };
    const { linux } = await bootKernel(treeWith('dr_mode = "otg";'), options);
    expect(linux).toMatchObject({ end: 'done', disagreements: [], usb: [], gadgets: [GADGET] });
    expect(linux.log.join('\n')).not.toContain('xHCI Host Controller');
  });
});
