import { ClockSource, provideClocks } from '@sdk/clock';
import { gicDriver } from '@sdk/core';
import { provideGpios } from '@sdk/gpio';
import { provideResets } from '@sdk/reset';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { usbDevices } from '@sdk/usb';
import { usbConnectors, UsbKeyboard } from '@sdk/usb/model';
import { tegraEhciDriver, tegraUsbPhyDriver } from './index.js';
import { TegraEhciModel } from './model/index.js';

export const [PLL_U, LINK] = [10, 11];
export const addressOf = (index: number) => 0x10000 + index * 0x4000;
const TUNING = 'hssync-start-delay elastic-limit idle-wait-delay term-range-adj xcvr-lsfslew xcvr-lsrslew xcvr-setup';
const tuning = `${TUNING} xcvr-hsslew hssquelch-level hsdiscon-level`.replace(/\S+/g, 'nvidia,$& = <1>;');

function nodesOf(chip: string, index: number) {
  const reg = `${addressOf(index)} 0x4000`;
  const phy =
    chip === 'tegra20' && index === 1
      ? 'phy_type = "ulpi"; nvidia,phy-reset-gpio = <&car 0 1>;'
      : `phy_type = "utmi"; ${tuning} ${chip === 'tegra20' && index === 0 ? 'nvidia,has-legacy-mode;' : ''}`;
  return `usb${index} { compatible = "nvidia,${chip}-ehci"; reg = <${reg}>; interrupts-extended = <&gic 0 ${index} 4>;
      clocks = <&car ${index}>; resets = <&car ${index}>; reset-names = "usb"; nvidia,phy = <&phy${index}>; };
    phy${index}: phy${index} { compatible = "nvidia,${chip}-usb-phy"; reg = <${reg}>, <${addressOf(0)} 0x4000>; ${phy}
      clocks = <&car ${PLL_U}>, <&car 0>, <&car ${LINK}>; clock-names = "pll_u", "utmi-pads", "ulpi-link";
      resets = <&car 0>; reset-names = "utmi-pads"; };`;
}

/** Gates, resets and a GPIO line that act on the nets directly. The clocks in `dead` never start. */
function carDriver(car, dead: number[], referenceHz: number) {
  const probe = (device) => {
    const reference = new ClockSource(device, 'reference', { rate: () => referenceHz });
    const sources = Array.from({ length: LINK + 1 }, (_, id) => {
      const set = (hz) => () => car.clockOutput(id).set(dead.includes(id) ? 0 : hz);
      return new ClockSource(device, `${id}`, { enable: set(1), disable: set(0), parent: () => reference });
    });
    provideClocks(device, ({ args }) => sources[args[0]]);
    const drive = (asserted) => (id) => car.resetOutput(id).set(asserted);
    provideResets(device, { assert: drive(true), deassert: drive(false) });
    provideGpios(device, { setInput() {}, get: () => false, setOutput: (id, level) => car.pin(id).drive(level) });
  };
  return { name: 'car', compatible: ['car'], probe };
}

/** Three controllers with a keyboard in each, of which those in `enabled` are in the tree. Nothing has probed yet. */
export function bench(chip, { enabled = [0, 1, 2], edit = '', dead = [], referenceHz = 12e6, kernel = {} } = {}) {
  const sim = new Simulator();
  const car = sim.addBlock({ name: 'car' });
  const wire = (name, id) => [{ name, provider: 'car', id }];
  const instances = [0, 1, 2].map((index) => ({
    index,
    controller: sim.addBlock({
      name: `usb${index}`,
      regs: [{ address: addressOf(index), size: 0x4000 }],
      interrupts: [{ line: index }],
      clocks: wire(undefined, index),
      resets: wire('usb', index),
    }),
    phy: sim.addBlock({ name: `phy${index}`, clocks: wire('pll_u', PLL_U) }),
  }));
  const model = new TegraEhciModel(chip, instances);

  let isHeld = true;
  const snippet = bootSnippet(
    `compatible = "nvidia,${chip}";
    gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
    car: car { compatible = "car"; #clock-cells = <1>; #reset-cells = <1>; gpio-controller; #gpio-cells = <2>; };
    ${enabled.map((index) => nodesOf(chip, index)).join('')} }; / { ${edit}`,
    [gicDriver, carDriver(car, dead, referenceHz), tegraEhciDriver, tegraUsbPhyDriver],
    { sim, ...kernel, probeOrder: (devices) => (isHeld ? [] : (kernel.probeOrder?.(devices) ?? devices)) },
  );
  isHeld = false;
  const { tree } = snippet.device('/car').node;
  model.attach({
    nodeOf: ({ name }) => tree.find(`/${name}`),
    rail: () => undefined,
    pin: (node, property) =>
      node.has(property) ? { pin: car.pin(node.cells(property)[1]), activeLow: true } : undefined,
  });
  for (const connector of usbConnectors(sim)) connector.plug(new UsbKeyboard());

  /** Lets time pass, and lists the controllers that have a device. */
  const working = () => {
    snippet.kernel.run(1e6);
    return usbDevices(snippet.kernel).map(({ controller }) => Number(controller.node.name.at(-1)));
  };
  return { ...snippet, car, working };
}
