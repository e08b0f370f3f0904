import { boot } from '@sdk/board';
import { parseWiring, startingWiring } from '@sdk/board/wiring';
import { SimulatedUsbHost, usbConnectors, UsbKeyboard, usbPlugs } from '@sdk/usb/model';
import { describe, expect, it } from 'vitest';
import { verdictsOf } from './lifecycle.js';
import { editedBoard } from './test-support.js';

const treeWith = (edit) => editedBoard('carrier.dts', edit);
const boardWith = (edit, wiring?, options = {}) =>
  boot(treeWith(edit), { ...options, wiring: wiring && parseWiring(`version: 1\n${wiring}`, 'w.yaml') });
const bootWith = (edit, wiring?, options?) => boardWith(edit, wiring, options).report();
const portsOf = ({ usb }) => usb.map(({ port }) => port);
const rolesOf = ({ usbRoles = [] }) => usbRoles.map(({ role, status, setBy }) => `${role} ${status} ${setBy}`);
const briefly = ({ findings }) => findings.map(({ severity, id }) => `${severity} ${id}`);

const LANE = '&{/soc/padctl@3520000/pads/usb3/lanes/usb3-1}';
const PORT = '&{/soc/padctl@3520000/ports/usb3-1}';
const secondSuperSpeedPort = (companion) => `
  ${LANE} { status = "okay"; };
  ${PORT} { status = "okay"; nvidia,usb2-companion = <${companion}>; };
  &usb_host {
    phys = <&usb2_lane0>, <&usb2_lane1>, <&usb2_lane2>, <&usb3_lane0>, <${LANE}>;
    phy-names = "usb2-0", "usb2-1", "usb2-2", "usb3-0", "usb3-1";
  };`;

const OTG = `${secondSuperSpeedPort(0)}
  / { vbus_c: regulator-vbus-c { compatible = "regulator-fixed"; regulator-name = "VBUS_C"; gpio = <&gpio PIN(A, 2) ACTIVE_LOW>; }; };
  &usb2_port0 { mode = "otg"; vbus-supply = <&vbus_c>; };
  &usb_device { phys = <&usb2_lane0>, <${LANE}>; phy-names = "usb2-0", "usb3-0"; };`;
const BARE = `${OTG} &usb2_port0 { /delete-node/ connector; };`;
const TYPE_C = `${BARE}
  / { typec: typec { compatible = "x,type-c"; type_c: connector { compatible = "usb-c-connector";
    port { far: endpoint { remote-endpoint = <&near>; }; }; }; }; };
  &usb2_port0 { port { near: endpoint { remote-endpoint = <&far>; }; }; };`;
const NO_CHIP = `${TYPE_C} &typec { status = "disabled"; };`;
const byDefault = (role) => `&usb2_port0 { role-switch-default-mode = "${role}"; };`;
const HUB = secondSuperSpeedPort(1);

describe('a dual-role port', () => {
  it.each([
    ['a Type-C controller', TYPE_C, ['host works sensor', 'device works sensor']],
    ['a host-only Type-C connector', `${TYPE_C} &type_c { data-role = "host"; };`, ['host works sensor']],
    [
      'an ID line',
      `${OTG} &usb2_port0 { connector { id-gpios = <&gpio PIN(A, 3) 0>; }; };`,
      ['host works sensor', 'device works sensor'],
    ],
    ['a VBUS line alone', OTG, ['device works sensor']],
    [
      'a connector that cannot find it',
      `${OTG} &usb2_port0 { connector { compatible = "gpio-usb-b-connector"; }; };`,
      [],
    ],
    ['nothing to set its role', BARE, ['host works user-space', 'device works user-space']],
    ['a default role alone', BARE + byDefault('host'), ['host works default']],
    ['a disabled Type-C controller', NO_CHIP, ['host no-role sensor', 'device no-role sensor']],
    ['a default role in place of that', NO_CHIP + byDefault('host'), ['host works default', 'device no-role sensor']],
    ['no device controller', `${TYPE_C} &usb_device { status = "disabled"; };`, ['host works sensor']],
  ])('with %s takes its roles, with or without the starting wiring file', (_, edit, roles) => {
    const tree = treeWith(edit);
    const report = boot(tree).report();
    expect(rolesOf(report)).toEqual(roles);
    expect(portsOf(report).includes('usb3-1')).toBe(roles.join().startsWith('host works'));
    expect(briefly(report).join()).not.toContain('error');
    expect(verdictsOf(boot(tree, { wiring: parseWiring(startingWiring(tree)) }).report())).toEqual(verdictsOf(report));
  });

  it('loses its default host role to a connector without an ID line, which is one mistake', () => {
    const report = bootWith(OTG + byDefault('host'));
    expect([rolesOf(report), briefly(report)]).toEqual([
      ['host dead default', 'device works sensor'],
      ['error xusb-default-role'],
    ]);
  });

  it("drives its connector's ID and VBUS lines from its cables", () => {
    const lines = 'id-gpios = <&gpio PIN(A, 3) 0>; vbus-gpios = <&gpio PIN(A, 4) ACTIVE_LOW>;';
    const { sim } = boardWith(`${OTG} &usb2_port0 { connector { ${lines} }; };`);
    const levels = () => [3, 4].map((id) => sim.block('gpio').pin(id).value);
    expect(levels()).toEqual([false, true]);
    usbConnectors(sim)[0].unplug();
    expect(levels()).toEqual([true, true]);
    new SimulatedUsbHost(sim.time, usbPlugs(sim)[0].device);
    expect(levels()).toEqual([true, false]);
  });

  it('is host whichever controller probes first', () => {
    for (const probeOrder of [(devices) => devices, (devices) => devices.toReversed()]) {
      expect(rolesOf(bootWith(TYPE_C, undefined, { probeOrder }))).toEqual([
        'host works sensor',
        'device works sensor',
      ]);
    }
  });

  it('has VBUS only while a device is plugged in', () => {
    const board = boardWith(TYPE_C, 'usb: [{ ports: [usb2-0, usb3-1], vbus: { rail: vbus_c }, device: none }]');
    const [socket] = usbConnectors(board.sim);
    expect([socket.wiring.vbus.value, board.report().findings]).toEqual([false, []]);
    socket.plug(new UsbKeyboard());
    board.kernel.run(500_000);
    expect([socket.wiring.vbus.value, portsOf(board.report())]).toEqual([true, ['usb2-0']]);
    socket.unplug();
    board.kernel.run(500_000);
    expect([socket.wiring.vbus.value, portsOf(board.report())]).toEqual([false, []]);
  });

  it('is dead as a host where its VBUS comes from another switch', () => {
    const report = bootWith(TYPE_C, 'usb: [{ ports: [usb2-0, usb3-1], vbus: { gpio: gpio, line: 7, active: high } }]');
    expect([rolesOf(report)[0], briefly(report)]).toEqual(['host dead sensor', ['error wiring-enable-line']]);
  });

  it('is dead as a device on the wrong interrupt, which is one mistake', () => {
    const report = bootWith(`${TYPE_C} &usb_device { interrupts = <0 9 4>; };`);
    expect(rolesOf(report)).toEqual(['host works sensor', 'device dead sensor']);
    expect(report.findings).toMatchObject([{ severity: 'error', property: 'interrupts' }]);
  });

  it('says what sets its role, and how far the device role is checked', () => {
    expect(bootWith(TYPE_C).usbRoles[0]).toMatchObject({ controller: '/soc/usb@3610000', sensor: '/typec' });
    const deviceRole = (edit) => bootWith(edit).unchecked.find(({ id }) => id === 'device-role').message;
    expect(deviceRole(TYPE_C)).toMatch(/^gadgets .* on usb2-0/);
    expect(deviceRole(NO_CHIP)).toMatch(/usb2-0: no host is plugged in$/);
  });
});

describe.each([
  ['disabled', NO_CHIP, ''],
  ['not fitted', TYPE_C, 'absent: [typec]\n'],
])('a Type-C controller that is %s', (state, edit, absent) => {
  const errorsOf = ({ findings }) => findings.filter(({ severity }) => severity === 'error');

  it('is no error while nothing needs its port', () => {
    expect(errorsOf(bootWith(edit, `${absent}usb: [{ ports: [usb2-2] }]\nexpect: [usb_host]`))).toEqual([]);
  });

  it.each([
    ['usb: [{ ports: [usb2-0, usb3-1], vbus: { gpio: gpio, line: PA.02, active: low } }]', 'host'],
    ['expect: [usb_device]', 'peripheral'],
  ])('is an error with %s, and its fix works', (needs, mode) => {
    const report = bootWith(edit, absent + needs);
    const fix = `set role-switch-default-mode = "${mode}" on ports/usb2-0`;
    expect(errorsOf(report)).toMatchObject([
      { id: 'wiring-port-no-role', message: expect.stringContaining(state), fix },
    ]);
    expect(briefly(report)).not.toContain('warning xusb-role-never-set');

    const fixed = bootWith(edit + byDefault(mode), absent + needs);
    expect(errorsOf(fixed)).toEqual([]);
    expect(rolesOf(fixed)).toContain(`${mode === 'host' ? 'host' : 'device'} works default`);
  });
});

describe('two SuperSpeed connectors behind one USB 2 hub', () => {
  it('both work, with or without the starting wiring file', () => {
    const tree = treeWith(HUB);
    const report = boot(tree).report();
    expect([report.findings, portsOf(report)]).toEqual([[], ['usb2-1', 'usb2-2', 'usb3-0', 'usb3-1']]);
    expect(verdictsOf(boot(tree, { wiring: parseWiring(startingWiring(tree)) }).report())).toEqual(verdictsOf(report));
  });

  it('each have a port of that hub', () => {
    const wiring =
      'usb: [{ ports: [usb2-1, usb3-0], device: keyboard }, { ports: [usb2-1, usb3-1], device: keyboard }]';
    const report = bootWith(HUB, wiring);
    expect([report.findings, portsOf(report)]).toEqual([[], ['usb2-1', 'usb2-1.1', 'usb2-1.2']]);
  });

  it('are not what a wiring file says that gives each its own USB 2 port', () => {
    const wiring = 'usb: [{ ports: [usb2-1, usb3-0] }, { ports: [usb2-2, usb3-1] }]';
    expect(briefly(bootWith(HUB, wiring))).toEqual(['warning wiring-wrong-companion']);
  });

  it('cannot share a SuperSpeed port', () => {
    expect(() => bootWith(HUB, 'usb: [{ ports: [usb2-1, usb3-0] }, { ports: [usb2-2, usb3-0] }]')).toThrow(
      /usb3-0 reaches another connector/,
    );
  });
});

describe('a SuperSpeed connector that the tree leaves out', () => {
  const WIRING = 'usb: [{ ports: [usb2-2, usb3-1] }]';
  const adviceFor = (edit) => bootWith(edit, WIRING).findings.find(({ id }) => id.startsWith('wiring-')).fix;

  it('gets every edit at once, and they work', () => {
    expect(adviceFor('')).toMatch(
      /status = "okay" and nvidia,usb2-companion = <2> on ports\/usb3-1; enable .*usb3.*; list .* in the phys of usb@3610000, as "usb3-1"/,
    );
    const fixed = bootWith(secondSuperSpeedPort(2), WIRING);
    expect([fixed.findings, portsOf(fixed)]).toEqual([[], ['usb3-1']]);
  });

  it('gets the remaining edits once its port is enabled, and never a mode', () => {
    const advice = adviceFor(`${PORT} { status = "okay"; };`);
    expect(advice).toMatch(/: set nvidia,usb2-companion = <2> on ports\/usb3-1; enable .*; list /);
    expect(advice).not.toContain('mode');
  });

  it('is never offered the recovery port as its companion', () => {
    const { findings } = bootWith(secondSuperSpeedPort(7));
    expect(findings).toMatchObject([{ fix: expect.stringContaining('(<2> for usb2-2 or <1> for a hub on usb2-1)') }]);
  });
});

it.each([
  ['carrier.dts', 'xHCI 1.2 with 8 ports'],
  ['tegra210-lanes.dts', 'xHCI 1.0 with 9 ports'],
])("finds the real chip's controller on %s", (name, line) => {
  expect(boot(editedBoard(name, '')).kernel.log.map(({ message }) => message)).toContainEqual(
    expect.stringContaining(line),
  );
});
