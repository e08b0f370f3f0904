import { boot } from '@sdk/board';
import { nvmeNamespaces } from '@sdk/pci';
import { pciSlots } from '@sdk/pci/model';
import { SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { SimulatedUsbHost, usbPlugs } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { editedBoard } from './test-support.js';

const [T30, T124, T210] = ['tegra30-pcie', 'tegra124-lanes', 'tegra210-lanes'];

function bootEdited(name, edit = '', options = {}) {
  const board = boot(editedBoard(`${name}.dts`, edit), options);
  const { devices, findings, usb, pci } = board.report();
  const nameOf = (path) => path.split('/').at(-1);
  const down = devices.filter(({ status }) => status === 'failed' || status === 'deferred');
  return {
    ...board,
    /** What is down, and then every USB device and every card. */
    outcome: [
      ...down.map(({ path, status, errno }) => `${nameOf(path).split('@')[0]}:${status === 'failed' ? errno : status}`),
      ...usb.map(({ port }) => port),
      ...pci.filter(({ product }) => product !== 'root port').map(({ link }) => `gen${link.gen}x${link.width}`),
    ].join(' '),
    findings: findings.filter(({ severity }) => severity !== 'note'),
    verdicts: findings
      .filter(({ severity }) => severity !== 'note')
      .map(({ severity, id, node }) => `${severity} ${id} ${nameOf(node)}`),
    signal: (net) => board.sim.nets.signal(net).value,
  };
}

const off = (...labels) => labels.map((label) => `&${label} { status = "disabled"; };`).join('');
const set = (label, body) => `&${label} { ${body}; };`;
const mux = (label, selected) => set(label, `nvidia,function = "${selected}"`);
const without = (label, property) => set(label, `/delete-property/ ${property}`);
const lanes = (label, count) => set(label, `nvidia,num-lanes = <${count}>`);
const hostPhys = (list, ...names) => set('host', `phys = ${list}; phy-names = "${names.join('", "')}"`);
const ranges = (...entries) => set('pcie', `ranges = ${entries.map((entry) => `<0x02000000 0 ${entry}>`).join(', ')}`);
const PORT_PAGES = '0x01000000 0x01000000 0 0x2000';
const GPIO = '/ { gpio: gpio { compatible = "example,gpio"; gpio-controller; #gpio-cells = <2>; }; };';
const SATA_PAD = (selected, wires = '') =>
  set('pads', `sata { ${wires} lanes { sata: sata-0 { LANE("${selected}"); }; }; }`);
const SATA_DISK = '/ { sata { compatible = "example,ahci"; phys = <&sata>; }; };';

const WORKS = { [T30]: 'gen1x2', [T124]: 'usb3-0 gen2x2 gen2x1', [T210]: 'usb3-0 gen2x2' };
const PADCTL_FAILS = (errno) => `pcie:deferred padctl:${errno} usb:deferred`;

const PIN_BINDING = `
  &host { /delete-property/ phys; /delete-property/ phy-names; };
  ${['port1', 'port2'].map((port) => without(port, 'phys') + without(port, 'phy-names')).join('')}
  &pcie { phys = <&padctl 0>; phy-names = "pcie"; };
  &padctl {
    #phy-cells = <1>; pinctrl-0 = <&pins>; pinctrl-names = "default";
    /delete-node/ pads; /delete-node/ ports;
    pins: pinmux {
      usb3 { nvidia,lanes = "pcie-0", "pcie-3"; nvidia,function = "usb3"; nvidia,iddq = <0>; };
      pcie { nvidia,lanes = "pcie-2", "pcie-4"; nvidia,function = "pcie"; nvidia,iddq = <0>; };
    };
  };`;

describe.each([T30, T124, T210])('%s', (name) => {
  it('lists its devices, and reads back from each disk by MSI what was written', () => {
    const { outcome, kernel } = bootEdited(name);
    expect(outcome).toBe(WORKS[name]);
    const disks = nvmeNamespaces(kernel);
    expect(disks).toHaveLength(outcome.split('gen').length - 1);
    disks.forEach((disk, index) => disk.write(3, new Uint8Array(2 * disk.blockSize).fill(index + 1)));
    disks.forEach((disk, index) => {
      expect(disk.interrupt).toBe('msix');
      expect(disk.read(3, 2)).toEqual(new Uint8Array(2 * disk.blockSize).fill(index + 1));
    });
  });

  it('has no working disk on the wrong MSI interrupt, and finds the two by name', () => {
    expect(nvmeNamespaces(bootEdited(name, set('pcie', 'interrupts = SPI(98), SPI(100)')).kernel)).toEqual([]);
    const swapped = bootEdited(name, set('pcie', 'interrupts = SPI(99), SPI(98); interrupt-names = "msi", "intr"'));
    expect([nvmeNamespaces(swapped.kernel).length > 0, swapped.verdicts]).toEqual([true, []]);
  });
});

// What is wrong, the board, the edit, what comes of it, and the one finding.
// prettier-ignore
const MISTAKES = [
  ['OTG without a role switch', T124, set('usb2_1', 'mode = "otg"'), PADCTL_FAILS('EINVAL'), 'error xusb-role-switch-missing usb2-1'],
  ['a device port on a chip whose ports are all hosts', T124, set('usb2_1', 'mode = "device"'), WORKS[T124], 'warning xusb-port-mode usb2-1'],
  ['the old name of the companion', T124, without('usb3_0', 'nvidia,usb2-companion') + set('usb3_0', 'nvidia,port = <1>'), PADCTL_FAILS('EINVAL'), 'error xusb-companion-misspelt usb3-0'],
  ['a companion that is not there', T124, set('usb3_0', 'nvidia,usb2-companion = <2>'), 'usb2-1 gen2x2 gen2x1', 'error xusb-companion-disabled usb3-0'],
  ['a SuperSpeed port whose lane is PCIe', T124, mux('lane0', 'pcie'), PADCTL_FAILS('ENODEV'), 'error xusb-port-without-lane pcie-0'],
  ["Tegra210's name for a function", T124, mux('lane4', 'pcie-x4'), PADCTL_FAILS('EINVAL'), 'error xusb-lane-function pcie-4'],
  ['a SuperSpeed lane missing from phys', T124, hostPhys('<&usb2_lane1>', 'usb2-1'), 'usb2-1 gen2x2 gen2x1', 'error xusb-lane-not-in-phys usb@70090000'],
  ['a lane named as it is in the pad', T210, hostPhys('<&usb2_lane1>, <&lane6>', 'usb2-1', 'pcie-6'), 'usb2-1 gen2x2', 'error xusb-phy-names usb@70090000'],
  ['a SuperSpeed lane without its port', T124, off('usb3_0'), 'usb2-1 gen2x2 gen2x1', 'warning xusb-lane-without-port usb3-0'],
  ['a SuperSpeed lane without its port', T210, off('usb3_0'), 'usb:ENODEV gen2x2', 'error xusb-lane-without-port usb3-0'],
  ['a lane that leads to no SuperSpeed port', T210, mux('lane2', 'usb3-ss') + hostPhys('<&usb2_lane1>, <&lane6>, <&lane2>', 'usb2-1', 'usb3-0', 'usb3-1'), 'usb:ENODEV gen2x2', 'error xusb-lane-function pcie-2'],
  ["a PCIe lane in the host's phys", T124, hostPhys('<&usb2_lane1>, <&lane0>, <&lane2>', 'usb2-1', 'usb3-0', 'usb3-1'), WORKS[T124], 'warning xusb-lane-muxed-away usb@70090000'],
  ['a USB 2 lane given to an EHCI that is not there', T124, mux('usb2_lane1', 'snps'), WORKS[T124], 'error xusb-lane-muxed-away usb2-1'],
  ['two lanes for one port', T124, SATA_PAD('usb3-ss') + set('pcie_lanes', 'lane1: pcie-1 { LANE("usb3-ss"); }') + set('usb2_lanes', 'usb2_lane2: usb2-2 { LANE("xusb"); }') + set('ports', 'usb2-2 { }; usb3-1 { nvidia,usb2-companion = <2>; }') + hostPhys('<&usb2_lane1>, <&usb2_lane2>, <&lane0>, <&lane1>', 'usb2-1', 'usb2-2', 'usb3-0', 'usb3-1'), 'usb3-0 usb3-1 gen2x2 gen2x1', 'warning xusb-lane-conflict sata-0'],
  ['an HSIC lane in phys', T124, set('pads', 'hsic { lanes { hsic: hsic-0 { LANE("xusb"); }; }; }') + set('ports', 'hsic-0 { }') + hostPhys('<&usb2_lane1>, <&lane0>, <&hsic>', 'usb2-1', 'usb3-0', 'hsic-0'), 'usb:EFAULT gen2x2 gen2x1', 'error xusb-hsic-unsupported usb@70090000'],
  ["SATA's lane muxed to PCIe", T124, SATA_PAD('pcie') + SATA_DISK, WORKS[T124], 'error xusb-lane-muxed-away sata-0'],
  ["SATA's lane muxed to USB", T210, SATA_PAD('usb3-ss', 'resets = <&car 204>; reset-names = "phy";') + SATA_DISK, `sata:ENODEV ${WORKS[T210]}`, 'error xusb-lane-muxed-away sata-0'],
  ['a ULPI port without its lane', T124, set('ports', 'ulpi-0 { }'), PADCTL_FAILS('ENODEV'), 'error xusb-pad-disabled ulpi-0'],
  ['no SuperSpeed port left to borrow', T210, mux('lane3', 'usb3-ss') + mux('lane4', 'usb3-ss') + off('pcie') + set('pcie_lanes', 'pcie-5 { LANE("usb3-ss"); }') + set('ports', [1, 2, 3].map((port) => `usb3-${port} { nvidia,usb2-companion = <1>; }`).join(';')), 'padctl:ENODEV usb:deferred usb:deferred', 'error xusb-no-spare-port usb3-1'],
  ["the wrong reset for the pad's PLL", T210, set('pcie_pad', 'resets = <&car 204>'), 'usb2-1', 'error wrong-reset pcie'],
  ['the wrong tracking clock', T210, set('usb2_pad', 'clocks = <&car 209>'), WORKS[T210], 'error wrong-clock usb2'],
  ['no IPFS range', T124, set('host', 'reg = <0x70090000 0x8000>, <0x70098000 0x1000>'), 'usb:EINVAL gen2x2 gen2x1', 'error resource-not-listed usb@70090000'],
  ['the mailbox on the wake interrupt', T210, set('host', 'interrupts = SPI(39), SPI(49)'), 'usb:EBUSY gen2x2', 'error wrong-interrupt usb@70090000'],
  ['the pin binding, for PCIe alone', T124, PIN_BINDING + off('host'), 'gen2x1 gen2x1', 'warning xusb-deprecated-binding padctl@7009f000'],
  ['the pin binding, with xHCI', T124, PIN_BINDING, 'gen2x1 gen2x1', 'error xusb-deprecated-binding padctl@7009f000'],

  ["a port's first lane muxed to SATA", T124, mux('lane4', 'sata'), 'usb3-0 gen2x1', 'error pcie-tegra-lane-muxed-away pcie-4'],
  ["a port's second lane muxed to SATA", T210, mux('lane3', 'sata'), 'usb3-0 gen2x1', 'error pcie-tegra-lane-muxed-away pcie-3'],
  ["a port's lane muxed to USB", T210, mux('lane3', 'usb3-ss'), 'pcie:ENODEV usb3-0', 'error pcie-tegra-lane-muxed-away pcie-3'],
  ['a split that moves a port onto a USB lane', T124, lanes('port1', 4), 'usb3-0 gen2x2', 'error pcie-tegra-lane-muxed-away pci@1,0'],
  ['a disabled first lane', T124, off('lane2'), 'usb3-0 gen2x2', 'error pcie-tegra-lane-unpowered pcie-2'],
  ['a disabled second lane', T124, off('lane3'), 'usb3-0 gen2x1 gen2x1', 'warning pcie-tegra-lane-unpowered pcie-3'],
  ['a port with no phys', T124, without('port2', 'phys'), 'usb3-0 gen2x2', 'error pcie-tegra-lane-unpowered pci@2,0'],
  ['a port with no phys, whose lanes USB powers too late', T210, without('port1', 'phys'), 'usb3-0', 'error pcie-tegra-lane-unpowered pci@1,0'],
  ['a first lane that only its neighbour powers', T210, set('port1', 'phys = <&lane3>; phy-names = "pcie-0"'), WORKS[T210], 'warning pcie-tegra-lane-unpowered pci@1,0'],
  ['a lane named as it is in the pad', T124, set('port2', 'phy-names = "pcie-2"'), 'usb3-0 gen2x2', 'error pcie-tegra-lane-unpowered pci@2,0'],
  ['phys on the controller', T124, set('pcie', 'phys = <&lane4>; phy-names = "pcie-0"'), 'pcie:ETIMEDOUT usb3-0', 'error pcie-tegra-phys-misplaced pcie'],
  ['a split that the chip lacks', T124, lanes('port1', 1), 'pcie:EINVAL usb3-0', 'error pcie-tegra-lane-split pci@1,0'],
  ['no lanes for a disabled port', T210, lanes('port2', 0), 'pcie:EINVAL usb3-0', 'error pcie-tegra-lane-split pci@2,0'],
  ['num-lanes without its prefix', T30, without('port3', 'nvidia,num-lanes') + set('port3', 'num-lanes = <2>'), 'pcie:EINVAL', 'error pcie-tegra-lane-split pci@3,0'],
  ['an enabled port with no lanes', T30, lanes('port1', 4) + lanes('port3', 0), '', 'error pcie-tegra-port-without-lanes pci@3,0'],
  ['no enabled port', T30, off('port3'), '', 'warning pcie-tegra-no-port pci@3,0'],
  ['a fourth port', T30, set('pcie', 'pci@4,0 { reg = <0x2000 0 0 0 0>; status = "disabled"; }'), 'pcie:EINVAL', 'error pcie-tegra-not-a-port pci@4,0'],
  ["another port's address", T30, set('port3', 'assigned-addresses = <0x82001800 0 0x1000 0 0x1000>'), '', 'error pcie-tegra-port-address pci@3,0'],
  ["ranges without the ports' registers", T124, ranges('0x13000000 0x13000000 0 0x1000000'), 'pcie:EINVAL usb3-0', 'error pcie-tegra-port-address pcie'],
  ["ranges with the ports' registers last", T124, ranges('0x13000000 0x13000000 0 0x1000000', PORT_PAGES), WORKS[T124], 'error pcie-tegra-window-unmapped pcie'],
  ['a window that translates', T124, ranges(PORT_PAGES, '0x20000000 0x13000000 0 0x1000000'), WORKS[T124], 'error pcie-tegra-window-unmapped pcie'],
  ['a window beyond the aperture', T124, ranges(PORT_PAGES, '0x40000000 0x40000000 0 0x1000000'), WORKS[T124], 'error pcie-tegra-outside-aperture pcie'],
  ['a first bus that is not 0', T30, set('pcie', 'bus-range = <1 0xff>'), '', 'error pcie-tegra-bus-range pcie'],
  ['a missing supply', T124, without('pcie', 'hvdd-pex-supply'), 'pcie:ENODEV usb3-0', 'error pcie-tegra-supply-missing pcie'],
  ['a missing supply, which leaves a switched one off', T30, GPIO + set('v1v05', 'gpio = <&gpio 0 0>; enable-active-high') + without('pcie', 'hvdd-pex-supply'), '', 'error pcie-tegra-supply-missing pcie'],
  ['lanes whose supplies are not named', T30, set('port1', 'status = "okay"'), 'gen1x2 gen1x2', 'warning pcie-tegra-supply-missing pcie'],
  ['the old names of the supplies', T30, without('pcie', 'hvdd-pex-supply') + set('pcie', 'pex-clk-supply = <&v3v3>; vdd-supply = <&v1v05>; avdd-supply = <&v1v05>'), WORKS[T30], 'warning pcie-tegra-old-supplies pcie'],
  ['no reference for the PLL', T30, set('pcie', 'clocks = <&car 70>, <&car 72>, <&car 193>, <&car 171>'), 'pcie:ETIMEDOUT', 'error wrong-clock pcie'],
  ['links that stay in reset', T30, set('pcie', 'resets = <&car 70>, <&car 72>, <&car 75>'), '', 'error wrong-reset pcie'],
  ["another chip's host", T30, set('pcie', 'compatible = "nvidia,tegra20-pcie"'), 'pcie:EINVAL', 'error pcie-tegra-wrong-chip pcie'],
];

describe('one mistake is one finding, and each probe ends as in Linux', () => {
  it.each(MISTAKES)('%s on %s', (_, name, edit, outcome, verdict) => {
    const board = bootEdited(name, edit);
    expect([board.outcome, ...board.verdicts]).toEqual([outcome, verdict]);
    const [{ message, fix }] = board.findings;
    expect(`${message} ${fix}`).not.toContain('undefined');
  });

  it("shows the pin binding's settings in today's form", () => {
    expect(bootEdited(T124, PIN_BINDING).findings[0].fix).toContain(
      'pads { pcie { lanes { pcie-0 { nvidia,function = "usb3-ss"; #phy-cells = <0>; };',
    );
  });
});

describe('the lane mux', () => {
  it.each([
    ['snps', false],
    ['xusb', true],
    ['uart', true],
  ])('with the function %s, tells EHCI whether it has lost the lane', (selected, isAway) => {
    const { signal } = bootEdited(T124, mux('usb2_lane1', selected));
    expect([signal('usb2-0.to-xusb'), signal('usb2-1.to-xusb')]).toEqual([false, isAway]);
  });

  it.each([
    [T124, ''],
    [T210, 'resets = <&car 204>; reset-names = "phy";'],
  ])('gives SATA a signal on %s only while the lane is muxed to it', (name, wires) => {
    const carries = (selected) => bootEdited(name, SATA_PAD(selected, wires) + SATA_DISK).signal('sata-0.to-sata');
    expect([carries('sata'), carries(name === T124 ? 'pcie' : 'pcie-x1')]).toEqual([true, false]);
  });

  it('gives a SuperSpeed port the SATA lane', () => {
    const port = off('usb3_0') + set('ports', 'usb3-1 { nvidia,usb2-companion = <1>; }');
    const board = bootEdited(T124, SATA_PAD('usb3-ss') + port + hostPhys('<&usb2_lane1>, <&sata>', 'usb2-1', 'usb3-1'));
    expect([board.outcome, board.verdicts]).toEqual(['usb3-1 gen2x2 gen2x1', []]);
  });

  it('keeps the PLL that they share running for PCIe once USB has gone', () => {
    const { kernel, sim, tree } = bootEdited(T124);
    kernel.unbind(kernel.topology.ownerOf(tree.find('&host')));
    expect(pciSlots(sim).map(({ link }) => link?.width)).toEqual([2, 1]);
  });
});

describe("Tegra210's device controller", () => {
  const connects = (edit) => {
    const { kernel, sim } = bootEdited(T210, edit);
    usbGadgetPorts(kernel)[0].bind({ vendorId: 1, productId: 2, functions: [new SerialFunction()] });
    const host = usbPlugs(sim)[0] && new SimulatedUsbHost(sim.time, usbPlugs(sim)[0].device);
    kernel.run(100_000);
    return host?.device?.descriptor.productId === 2;
  };

  it('is enumerated in the device role, with a borrowed SuperSpeed port', () => {
    expect(connects('')).toBe(true);
  });

  it.each([
    ['its lane muxed to EHCI', mux('usb2_lane0', 'snps')],
    ['no tracking clock', set('usb2_pad', 'clocks = <&car 209>')],
    ['its reset still asserted', set('device_gate', 'resets = <&car 94>')],
  ])('does not connect with %s', (_, edit) => {
    expect(connects(edit)).toBe(false);
  });
});

describe('a slot', () => {
  it.each([
    [['lane4'], 'gen2x1'],
    [['lane3', 'lane4'], undefined],
  ])('that is wired to %j has the link %s', (labels, link) => {
    const beforeBoot = ({ sim, tree }) =>
      pciSlots(sim)[0].rewire({ lanes: labels.map((each) => tree.find(`&${each}`)) });
    expect(bootEdited(T210, '', { beforeBoot }).outcome.split(' ')[1]).toBe(link);
  });

  it('takes its PERST# from reset-gpios', () => {
    const { sim, outcome } = bootEdited(T30, GPIO + set('port3', 'reset-gpios = <&gpio 4 1>'));
    expect(outcome).toBe(WORKS[T30]);
    sim.nets.pin('/gpio.4').drive(false);
    expect(pciSlots(sim)[2].whyDead()).toBe('PERST# is never released');
  });
});

it("assumes the blocks of a tree for NVIDIA's own kernel, without an error", () => {
  const vendor = set('host', 'compatible = "nvidia,tegra210-xhci"') + mux('lane6', 'xusb');
  const { outcome, verdicts } = bootEdited(T210, vendor + set('usb2_0', 'mode = "device"'));
  expect([outcome, verdicts]).toEqual(['', []]);
});
