import { gicDriver } from '@sdk/core';
import { Net, Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { setUsbRole, usbDevices, usbDisks, UsbRequest } from '@sdk/usb';
import { MassStorageFunction, SerialFunction, usbGadgetPorts } from '@sdk/usb/gadget';
import { dualRolePorts, SimulatedUsbHost, usbConnectors, UsbDisk, UsbKeyboard } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { addChipIdea, auditChipIdea } from './index.js';
import { ChipIdeaModel } from './model/index.js';

const IDS = { vendorId: 0x1209, productId: 5 };
const glue = { name: 'glue', compatible: ['glue'], probe: (device) => addChipIdea(device, { startPhy() {} }) };

/** One core for each entry of `nodes`, which holds its properties. */
function boot(nodes, { others = '', hasClock = true, ...options } = {}) {
  const sim = new Simulator();
  const phyClock = new Net('PHY clock', hasClock);
  const cores = [nodes].flat().map((properties, index) => {
    const [address, line] = [0x1000 * (index + 1), 5 + index];
    const block = sim.addBlock({ name: `usb${index}`, regs: [{ address, size: 0x200 }], interrupts: [{ line }] });
    const model = new ChipIdeaModel(block, { phyClock, endpoints: 8, ...options });
    block.map(0, model);
    const source = `usb${index} { compatible = "glue"; reg = <${address} 0x200>; interrupts = <0 ${line} 4>; ${properties} };`;
    return { block, model, source };
  });
  const gic =
    'gic: gic { compatible = "arm,gic-400"; reg = <0xf000 0x1000>; interrupt-controller; #interrupt-cells = <3>; };';
  const body = `interrupt-parent = <&gic>; ${gic} ${others} ${cores.map(({ source }) => source).join('')}`;
  const { kernel, device } = bootSnippet(body, [gicDriver, glue], { sim });
  const carrier = { nodeOf: ({ name }) => device(`/${name}`).node, rail: () => undefined, pin: () => undefined };
  for (const { model } of cores) model.attach(carrier);
  const speeds = () => (kernel.run(1e6), usbDevices(kernel).map(({ speed }) => speed));
  const [socket] = usbConnectors(sim);
  const [port] = dualRolePorts(sim);
  return { sim, kernel, device: device('/usb0'), block: cores[0].block, socket, port, speeds, phyClock };
}

describe('as a host', () => {
  it.each([
    ['', new UsbKeyboard({ speed: 'low' }), 'low'],
    ['', new UsbDisk(), 'high'],
    ['maximum-speed = "full-speed";', new UsbDisk(), 'full'],
  ])('agrees on a speed (%s %#)', (property, plugged, speed) => {
    const { socket, speeds } = boot(`dr_mode = "host"; ${property}`);
    socket.plug(plugged);
    expect(speeds()).toEqual([speed]);
  });

  it('never comes out of reset without its PHY clock', () => {
    expect(boot('dr_mode = "host";', { hasClock: false }).device.error.errno).toBe('ETIMEDOUT');
  });

  it.each([
    ['utmi', 'ulpi', 'failed'],
    ['utmi', 'utmi_wide', 'bound'],
    ['hsic', 'utmi', 'failed'],
    ['hsic', 'hsic', 'bound'],
  ])('with its PHY on %s and phy_type %s is %s', (phyInterface, type, status) => {
    const { device, block } = boot(`dr_mode = "host"; phy_type = "${type}";`, { phyInterface });
    expect([device.status, block.findings.length]).toEqual([status, Number(status === 'failed')]);
  });

  it('is one whatever else dr_mode allows, if it is built so', () => {
    const { socket, speeds } = boot('', { endpoints: 0 });
    socket.plug(new UsbDisk());
    expect(speeds()).toEqual(['high']);
    expect(boot('dr_mode = "peripheral";', { endpoints: 0 }).device.error.errno).toBe('ENODEV');
  });
});

describe('as a device', () => {
  it('serves a disk to another core, through stalls and over many dTDs', () => {
    const { kernel, socket, port, speeds } = boot(['dr_mode = "peripheral";', 'dr_mode = "host";']);
    usbGadgetPorts(kernel)[0].bind({ ...IDS, functions: [new MassStorageFunction({ size: 1 << 20 })] });
    socket.plug(port.device.plug);
    expect(speeds()).toEqual(['high']);
    const [usb] = usbDevices(kernel);
    expect(() => usb.control({ direction: 'in', request: 0x7f, length: 4 })).toThrow('stalled');
    expect(usb.control({ direction: 'in', request: UsbRequest.getStatus, length: 2 })).toHaveLength(2);

    const [disk] = usbDisks(kernel);
    const data = Uint8Array.from({ length: 101 * 512 }, (_, index) => index * 7 + (index >> 8));
    disk.write(3, data);
    expect(Buffer.compare(disk.read(3, 101), data)).toBe(0);
    socket.unplug();
    expect([speeds(), usbGadgetPorts(kernel)[0].state]).toEqual([[], 'detached']);
  });

  it('connects only with a gadget and a PHY clock', () => {
    const { sim, kernel, port, phyClock } = boot('dr_mode = "peripheral";');
    const host = new SimulatedUsbHost(sim.time, port.device.plug);
    const isSeen = () => (kernel.run(100_000), host.device !== undefined);
    expect(isSeen()).toBe(false);
    usbGadgetPorts(kernel)[0].bind({ ...IDS, functions: [new SerialFunction()] });
    expect(isSeen()).toBe(true);
    phyClock.set(false);
    expect([isSeen(), port.device.whyDead()]).toEqual([false, 'its PHY has no clock']);
  });
});

describe('with both roles', () => {
  const DETECTOR = 'id: id { compatible = "linux,extcon-usb-gpio"; id-gpios = <0>; };';

  it('follows its ID pin, and gives back the memory of the role that it leaves', () => {
    const { sim, kernel, socket, port, speeds } = boot('');
    const [gadget] = usbGadgetPorts(kernel);
    gadget.bind({ ...IDS, functions: [new SerialFunction()] });
    const before = sim.memory.bytesAllocated;
    socket.plug(new UsbKeyboard());
    expect(speeds()).toEqual(['full']);
    socket.unplug();
    expect([speeds(), sim.memory.bytesAllocated]).toEqual([[], before]);
    new SimulatedUsbHost(sim.time, port.device.plug);
    kernel.run(100_000);
    expect(gadget.state).toBe('configured');
  });

  it.each(['usb-role-switch;', 'extcon = <0>, <&id>;'])('ignores its ID pin with %s', (property) => {
    const { kernel, device, socket, speeds } = boot(property, { others: DETECTOR });
    socket.plug(new UsbKeyboard());
    expect(speeds()).toEqual([]);
    setUsbRole(kernel, device.node, 'host');
    expect(speeds()).toEqual(['full']);
  });

  it('waits for a detector that is disabled', () => {
    const others = DETECTOR.replace('};', 'status = "disabled"; };');
    expect(boot('dr_mode = "host"; extcon = <0>, <&id>;', { others }).device.status).toBe('deferred');
  });

  it.each([
    ['extcon = <&id>;', ['error chipidea-extcon-order']],
    ['extcon = <0>, <&id>;', []],
    ['extcon = <&id>, <&id>;', []],
    ['usb-role-switch;', ['warning chipidea-role-unchosen']],
    ['usb-role-switch; role-switch-default-mode = "host";', ['error chipidea-role-unchosen']],
    ['usb-role-switch; dr_mode = "host";', []],
  ])('audits %s', (properties, expected) => {
    const { device } = boot(properties, { others: DETECTOR });
    expect([...auditChipIdea(device)].map(({ severity, id }) => `${severity} ${id}`)).toEqual(expected);
  });
});
