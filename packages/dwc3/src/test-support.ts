import { ClockSource, provideClocks } from '@sdk/clock';
import { DeviceError, provideInterrupts } from '@sdk/core';
import { createPhy, providePhys } from '@sdk/phy-core';
import { provideResets } from '@sdk/reset';
import { Net, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { usbDevices } from '@sdk/usb';
import { usbConnectors, UsbDisk } from '@sdk/usb/model';
import { dwc3Driver, dwc3OfSimpleDriver } from './index.js';
import { Dwc3Model } from './model/index.js';

const nodeOf = (index, properties) => {
  const all = {
    compatible: '"snps,dwc3"',
    reg: `<0x${index + 1}00000 0x10000>`,
    'interrupts-extended': `<&ccu ${5 + index}>`,
    clocks: '<&ccu 0>, <&ccu 1>',
    'clock-names': '"bus_early", "ref"',
    resets: '<&ccu 0>',
    phys: `<&hs${index}>, <&ss${index}>`,
    'phy-names': '"usb2-phy", "usb3-phy"',
    dr_mode: '"host"',
    ...properties,
  };
  const lines = Object.entries(all).flatMap(([name, value]) =>
    value === undefined ? [] : value === true ? `${name};` : `${name} = ${value};`,
  );
  return `usb${index}: usb@${index + 1}00000 { ${lines.join(' ')} };
    hs${index}: hs${index} { compatible = "phy"; #phy-cells = <0>; };
    ss${index}: ss${index} { compatible = "phy"; #phy-cells = <0>; };`;
};

/** Two cores. The first has `properties` in place of a working host's, and the second is a host to plug it into. */
export function bench(properties = {}, { model: options = {}, others = '', wrapper = '' } = {}) {
  const sim = new Simulator();
  const gates = Object.fromEntries(
    ['hs0', 'ss0', 'hs1', 'ss1'].map((name) => [name, new Net<string | undefined>(name, `${name} is off`)]),
  );
  const ccuBlock = sim.addBlock({ name: 'ccu' });
  const cores = [0, 1].map((index) => {
    const block = sim.addBlock({
      name: `usb${index}`,
      regs: [{ address: (index + 1) * 0x100000, size: 0x10000 }],
      interrupts: [{ line: 5 + index }, { line: 7 + index }],
      clocks: ['bus', 'ref'].map((name, id) => ({ name, provider: 'ccu', id: id + 2 * index })),
      resets: [{ provider: 'ccu', id: index }],
    });
    return new Dwc3Model(block, {
      release: 0x300a,
      needs: { clocks: ['bus'], resets: [0] },
      runsOn: { clocks: ['ref'] },
      usb2: gates[`hs${index}`],
      superSpeed: gates[`ss${index}`],
      ...(index === 0 && options),
    });
  });

  const ccu = (device) => {
    provideInterrupts(device, ({ args: [line] }) => ({ line, trigger: 'level-high' }));
    const hold = (isHeld) => (id) => ccuBlock.resetOutput(id).set(isHeld);
    provideResets(device, { count: 2, assert: hold(true), deassert: hold(false) });
    provideClocks(device, ({ args: [id] }) => {
      if (id > 3) throw new DeviceError('EINVAL', `it has no clock ${id}`);
      const run = (rate) => () => ccuBlock.clockOutput(id).set(rate);
      return new ClockSource(device, `${id}`, { enable: run(24e6), disable: run(0) });
    });
  };
  const phy = (device) => {
    const gate = gates[device.node.name];
    createPhy(device, { powerOn: () => gate.set(undefined), powerOff: () => gate.set(`${gate.name} is off`) });
    providePhys(device);
  };
  const first = nodeOf(0, properties);
  const board = bootSnippet(
    `ccu: ccu { compatible = "ccu"; interrupt-controller; #interrupt-cells = <1>; #clock-cells = <1>; #reset-cells = <1>; };
     ${wrapper ? `wrapper { ${wrapper} #address-cells = <1>; #size-cells = <1>; ranges; ${first} };` : first}
     ${nodeOf(1, { clocks: '<&ccu 2>, <&ccu 3>', resets: '<&ccu 1>' })} ${others}`,
    [
      dwc3Driver,
      dwc3OfSimpleDriver,
      ...Object.entries({ ccu, phy }).map(([name, probe]) => ({ name, compatible: [name], probe })),
    ],
    { sim },
  );
  const carrier = { nodeOf: ({ name }) => board.device(`&${name}`).node, rail: () => undefined, pin: () => undefined };
  for (const core of cores) core.attach(carrier);

  const socket = (name) => usbConnectors(sim).find((each) => each.name === name);
  /** Lets a second pass, and gives the speeds of what is enumerated then. */
  const speeds = () => (board.kernel.run(1e6), usbDevices(board.kernel).map(({ speed }) => speed));
  const tryDisk = () => (socket('usb0').plug(new UsbDisk()), speeds());
  return { ...board, usb: board.device('&usb0'), core: cores[0], gates, socket, speeds, tryDisk };
}
