import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { getInterrupt, getRange, gicDriver, Kernel, mapRegisters, requestInterrupt, type Driver } from '@sdk/core';
import { compile } from '@sdk/dt';
import { getPciInterrupts, nvmeDriver, nvmeNamespaces, pciFunctionOf, pciFunctions, pciMatch } from '@sdk/pci';
import { addDwcHost, DwcCore } from '@sdk/pcie-dwc';
import { QemuPlatform } from '@sdk/qemu';
import { usbDisks } from '@sdk/usb';
import { pciXhciDriver } from '@sdk/xhci';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../support/needs.js';

/** The i.MX7's DesignWare core. QEMU has no power, clock or PHY for it, so this is all the glue that it needs. */
const glue: Driver = {
  name: 'qemu-dw-pcie',
  compatible: ['qemu,dw-pcie'],
  probe(device) {
    const interrupt = getInterrupt(device, { name: 'msi', optional: true });
    const core = new DwcCore(device, { dbi: mapRegisters(device, 'dbi') });
    addDwcHost(core, { config: getRange(device, 'config'), msi: interrupt && { interrupt } });
  },
};

const treeWith = (edit: string) => `/dts-v1/;
/ {
  #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&gic>;
  gic: gic { compatible = "arm,cortex-a7-gic"; interrupt-controller; #interrupt-cells = <3>; };
  pcie: pcie@33800000 {
    compatible = "qemu,dw-pcie"; device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
    reg = <0x33800000 0x1000>, <0x4ff00000 0x80000>; reg-names = "dbi", "config";
    ranges = <0x81000000 0 0 0x4ff80000 0 0x10000>, <0x82000000 0 0x40000000 0x40000000 0 0x0ff00000>;
    dma-ranges = <0x42000000 0 0x80000000 0x80000000 0 0x8000000>;
    interrupts = <0 122 4>; interrupt-names = "msi";
    #interrupt-cells = <1>; interrupt-map-mask = <0 0 0 7>;
    interrupt-map = <0 0 0 1 &gic 0 125 4>, <0 0 0 2 &gic 0 124 4>, <0 0 0 3 &gic 0 123 4>, <0 0 0 4 &gic 0 122 4>;
  };
};
&pcie { ${edit} };`;

function boot(devices: string[], { edit = '', drivers = [] as Driver[] } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'pcie-qemu-'));
  const content = randomBytes(1 << 20);
  const drives = ['nvme', 'usb'].flatMap((id) => {
    writeFileSync(join(folder, id), content);
    return ['-drive', `if=none,id=${id},format=raw,file=${join(folder, id)}`];
  });
  const qemu = new QemuPlatform({
    program: 'qemu-system-arm',
    args: ['-M', 'mcimx7d-sabre', ...drives, ...devices.flatMap((device) => ['-device', device])],
    ram: { address: 0x8000_0000, size: 0x800_0000 },
    interruptController: '/machine/soc/a7mpcore',
  });
  onTestFinished(() => {
    qemu.close();
    rmSync(folder, { recursive: true });
  });

  const kernel = new Kernel(qemu, { drivers: [gicDriver, glue, nvmeDriver, pciXhciDriver, ...drivers] });
  kernel.addTree(compile(treeWith(edit), { file: 'imx7.dts' }));
  kernel.settle();
  expect(kernel.log.filter(({ level }) => level === 'error' || level === 'warning')).toEqual([]);
  expect([...kernel.devices].flatMap(({ findings }) => findings)).toEqual([]);
  const found = pciFunctions(kernel).map(
    ({ name, vendorId, deviceId }) => `${name.slice(5)} ${vendorId.toString(16)}:${deviceId.toString(16)}`,
  );
  return { kernel, found, content, nvmeImage: () => readFileSync(join(folder, 'nvme')) };
}

const NVME = 'nvme,serial=x,drive=nvme';
const E1000E = 'e1000e,romfile=';
const USB_DISK = 'usb-storage,drive=usb,bus=xhci.0';
const SWITCH = [
  'x3130-upstream,id=up,bus=dw-pcie',
  ...[0, 1, 2].map((port) => `xio3130-downstream,id=down${port},bus=up,addr=${port},chassis=1,slot=${port}`),
];

function expectNvmeToWork({ kernel, content, nvmeImage }, interrupt: string) {
  const [disk] = nvmeNamespaces(kernel);
  expect(disk).toMatchObject({ model: 'QEMU NVMe Ctrl', blockCount: 2048, blockSize: 512, interrupt });
  expect(content.equals(disk.read(0, 2048))).toBe(true);
  const data = randomBytes(33 * 512);
  disk.write(9, data);
  expect(data.equals(nvmeImage().subarray(9 * 512, 42 * 512))).toBe(true);
}

/** Has an e1000e interrupt itself, through its Interrupt Cause Set register, and records what arrives. */
function e1000eTester(kind) {
  const [ICR, ICS, IMS, LINK_CHANGE] = [0xc0, 0xc8, 0xd0, 4];
  const causes = [];
  const driver: Driver = {
    name: 'e1000e-test',
    compatible: [pciMatch({ vendorId: 0x8086, deviceId: 0x10d3 })],
    probe(device) {
      const pci = pciFunctionOf(device);
      pci.enable(device);
      const { io } = pci.mapBar(device, 0);
      const onInterrupt = () => {
        const cause = io.read(ICR, 32) & LINK_CHANGE;
        io.write(ICR, 32, cause);
        return cause !== 0 && causes.push(cause) > 0;
      };
      requestInterrupt(device, getPciInterrupts(device, { kinds: [kind] }).lines[0], onInterrupt, { shared: true });
      io.write(IMS, 32, LINK_CHANGE);
      io.write(ICS, 32, LINK_CHANGE);
      device.waitFor(() => causes.length > 0, { timeoutUs: 1_000_000, what: 'the interrupt' });
    },
  };
  return { causes, drivers: [driver] };
}

describeWith(['qemu-system-arm'], "the DesignWare and PCI drivers on QEMU's i.MX7", () => {
  it('enumerates nvme, and reads and writes it with completion by MSI-X', () => {
    const board = boot([`${NVME},bus=dw-pcie`]);
    expect(board.found).toEqual(['00:00.0 16c3:abcd', '01:00.0 1b36:10']);
    expectNvmeToWork(board, 'msix');
  });

  it('enumerates e1000e, places its four BARs, and takes an MSI', () => {
    const { causes, drivers } = e1000eTester('msi');
    const { kernel, found } = boot([`${E1000E},bus=dw-pcie`], { drivers });
    expect(found).toEqual(['00:00.0 16c3:abcd', '01:00.0 8086:10d3']);
    expect(pciFunctions(kernel)[1].bars.map(({ kind, size, place }) => [kind, size, place?.busAddress])).toEqual([
      ['memory', 0x20000, 0x4000_0000],
      ['memory', 0x20000, 0x4002_0000],
      ['io', 0x20, 0x1000],
      ['memory', 0x4000, 0x4004_0000],
    ]);
    expect(causes).toEqual([4]);
  });

  it('enumerates qemu-xhci, through which the xHCI driver reads a sector of usb-storage', () => {
    const { kernel, found, content } = boot(['qemu-xhci,id=xhci,bus=dw-pcie', USB_DISK]);
    expect(found).toEqual(['00:00.0 16c3:abcd', '01:00.0 1b36:d']);
    expect(content.subarray(7 * 512, 8 * 512).equals(usbDisks(kernel)[0].read(7, 1))).toBe(true);
  });

  it.each([
    ['MSI', '', 'msix', 'msi'],
    ['swizzled INTx', '/delete-property/ interrupt-names;', 'intx', 'intx'],
  ])('does all of that behind a switch, with %s', (_, edit, nvmeKind, e1000eKind) => {
    const { causes, drivers } = e1000eTester(e1000eKind);
    const cards = [`${E1000E},bus=down0`, `${NVME},bus=down1`, 'qemu-xhci,id=xhci,bus=down2', USB_DISK];
    const board = boot([...SWITCH, ...cards], { edit, drivers });
    expect(board.found).toEqual([
      '00:00.0 16c3:abcd',
      '01:00.0 104c:8232',
      '02:00.0 104c:8233',
      '03:00.0 8086:10d3',
      '02:01.0 104c:8233',
      '04:00.0 1b36:10',
      '02:02.0 104c:8233',
      '05:00.0 1b36:d',
    ]);
    expect(causes).toEqual([4]);
    expectNvmeToWork(board, nvmeKind);
    expect(board.content.subarray(512, 1024).equals(usbDisks(board.kernel)[0].read(1, 1))).toBe(true);
  });
});
