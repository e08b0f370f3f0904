import { gicDriver } from '@sdk/core';
import { nvmeDriver, nvmeNamespaces, Pci, pciFunctions } from '@sdk/pci';
import { NvmeDisk } from '@sdk/pci/model';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { describe, expect, it } from 'vitest';
import { auditDwcHost, awaitLink, probeDwcHost, SPEED_CONTROL } from './core.js';
import { DwcHostModel } from './model/core-entry.js';

const CONTROLLER = {
  link: { gen: 3, width: 2 },
  apertures: [{ address: 0x4000_0000, size: 0x1000_0000 }],
  intx: [13, 12, 11, 10],
  msi: 5,
};
const IATU = { form: 'unrolled', outbound: 4, inbound: 4, align: 0x1_0000, boundary: 2 ** 32 };

function boot({ edit = '', model = {}, card = {}, regs = [], perst = true, rail = true, startLink } = {}) {
  const sim = new Simulator();
  const block = sim.addBlock({ name: 'pcie', regs: [{ name: 'dbi', address: 0x1000_0000, size: 0x40_0000 }, ...regs] });
  let isTraining = false;
  const state = () => ({ isTraining });
  const host = new DwcHostModel(block, { ...CONTROLLER, vendorId: 1, deviceId: 2, iatu: IATU, state, ...model });
  const [pin, power] = [sim.nets.pin('perst'), sim.nets.power('3v3')];
  const writes = [];
  sim.guardDma((_master, address) => (address < sim.memory.base && writes.push(address), address));
  let slot;
  const train = () => {
    isTraining = true;
    host.update();
    pin.drive(perst ?? undefined);
  };
  const probe = (device) => {
    const carrier = { nodeOf: () => device.node, pin: () => ({ pin }), rail: () => power };
    slot = host.addSlot(carrier, { supplies: ['vpcie'], perst: { property: 'reset-gpios' } });
    slot.plug(new NvmeDisk(card));
    power.set(rail);
    probeDwcHost(device, { startLink: (core) => (startLink ? startLink(core, train) : train()) });
  };
  const { kernel, device } = bootSnippet(
    `gic: gic@8000000 { compatible = "arm,gic-v3"; reg = <0x8000000 0x10000>; interrupt-controller; #interrupt-cells = <3>;
       #address-cells = <0>; msi-controller; mbi-ranges = <296 24>; };
     its: its@8040000 { compatible = "arm,gic-v3-its"; reg = <0x8040000 0x20000>; msi-controller; };
     host: pcie { compatible = "test,host"; device_type = "pci"; #address-cells = <3>; #size-cells = <2>;
       reg = <0x10000000 0x400000>, <0x40000000 0x10000>; reg-names = "dbi", "config";
       interrupts-extended = <&gic 0 5 4>; ranges = <0x82000000 0 0x41000000 0x41000000 0 0x1000000>;
       #interrupt-cells = <1>; interrupt-map-mask = <0 0 0 7>;
       interrupt-map = <0 0 0 1 &gic 0 13 4>, <0 0 0 2 &gic 0 12 4>, <0 0 0 3 &gic 0 11 4>, <0 0 0 4 &gic 0 10 4>;
     }; }; &host { ${edit}`,
    [gicDriver, nvmeDriver, { name: 'host', compatible: ['test,host'], probe }],
    { sim },
  );
  const audit = [...auditDwcHost(device('&host'), CONTROLLER)].map(({ id }) => id);
  return {
    kernel,
    slot,
    audit,
    host: device('&host'),
    disk: nvmeNamespaces(kernel)[0],
    doorbells: [...new Set(writes)],
  };
}

describe('interrupts', () => {
  it.each([
    ['', []],
    ['msi-map = <0 &its 0 0x1000>;', [0x805_0040]],
    ['msi-parent = <&gic>;', [0x800_0040]],
    ['msi-parent = <&gic>; }; &gic { mbi-alias = <0x8010000>;', [0x801_0040]],
  ])('sends MSIs to the right address with "%s"', (edit, doorbells) => {
    expect(boot({ edit })).toMatchObject({ disk: { interrupt: 'msix' }, doorbells, audit: [] });
  });

  it.each(['msi-map = <0x1000 &its 0 0x1000>;', 'msi-map = <0 &its 0 0x1000>; }; &its { status = "disabled";'])(
    'falls back on INTx with "%s"',
    (edit) => expect(boot({ edit })).toMatchObject({ disk: { interrupt: 'intx' }, audit: ['pcie-msi-unrouted'] }),
  );

  it("loses INTA where interrupt-map has another pin's line", () => {
    const { disk, audit } = boot({ edit: 'interrupt-map = <0 0 0 1 &gic 0 10 4>;', card: { interrupts: 'intx' } });
    expect([disk, audit]).toEqual([undefined, ['pcie-intx-misrouted']]);
  });

  it('loses MSIs where the first interrupt is another', () => {
    const { disk, audit } = boot({ edit: 'interrupts-extended = <&gic 0 6 4>;' });
    expect([disk, audit]).toEqual([undefined, ['pcie-msi-missing']]);
  });
});

describe('the link', () => {
  it.each([
    [{ startLink: () => {} }, 'the controller is not training the link'],
    [{ perst: false }, 'PERST# is never released'],
    [{ perst: null }, 'PERST# is never released'],
    [{ rail: false }, 'the slot has no power, as 3v3 is off'],
    [{ model: { state: () => ({ isTraining: true, whyBlocked: 'no clock' }) } }, 'no clock'],
  ])('stays down with %o, and the root port is listed alone', (options, why) => {
    const { host, slot, kernel } = boot(options);
    expect([host.status, slot.whyDead(), pciFunctions(kernel).length]).toEqual(['bound', why, 1]);
  });

  it('follows num-lanes and max-link-speed', () => {
    expect(boot({ edit: 'num-lanes = <1>; max-link-speed = <2>;' }).slot.link).toEqual({ gen: 2, width: 1 });
  });

  it('changes speed when it is told to, and says when that is done', () => {
    const gens = [];
    const startLink = (core, train) => {
      const allow = (gen) => core.unlocked(() => core.express.modify(Pci.LINK_CAPABILITIES, { gen }));
      allow(1);
      train();
      gens.push(awaitLink(core) && core.link.gen);
      allow(3);
      core.dbi.modify(SPEED_CONTROL, { changeSpeed: 1 });
      core.dbi.poll(SPEED_CONTROL, ({ changeSpeed }) => !changeSpeed, { timeoutUs: 1000, what: 'the change' });
      gens.push(core.link.gen);
    };
    boot({ model: { clearsSpeedChange: true }, startLink });
    expect(gens).toEqual([1, 3]);
  });
});

describe('the ranges', () => {
  it('finds an iATU that has a range of its own', () => {
    const regs = [{ name: 'atu', address: 0x2000_0000, size: 0x1000 }];
    const edit =
      'reg = <0x10000000 0x1000>, <0x40000000 0x10000>, <0x20000000 0x1000>; reg-names = "dbi", "config", "atu";';
    expect(boot({ regs, edit }).disk).toBeDefined();
  });

  it.each([
    ['reg-names = "regs", "config";', 'EINVAL'],
    ['reg-names = "dbi", "cfg";', 'ENODEV'],
    ['reg = <0x10000000 0x1000>, <0x40000000 0x10000>;', 'EFAULT'],
    ['/delete-property/ interrupts-extended;', 'ENXIO'],
  ])('fails with "%s"', (edit, errno) => expect(boot({ edit }).host.error?.errno).toBe(errno));

  it.each([
    ['num-lanes = <4>;', 'pcie-width-invalid'],
    ['max-link-speed = <8>;', 'pcie-link-speed-invalid'],
    ['ranges = <0x82000000 0 0x4f000000 0x4f000000 0 0x2000000>;', 'pcie-outside-aperture'],
  ])('finds "%s"', (edit, id) => expect(boot({ edit }).audit).toEqual([id]));
});
