import { describe, expect, it } from 'vitest';
import { bench } from '../test-support.js';

const off = (...labels) => labels.map((label) => `&${label} { status = "disabled"; };`).join('');
const on = (label) => `&${label} { status = "okay"; };`;
const without = (label, property) => `&${label} { /delete-property/ ${property}; };`;
const phys = (label, lanes, names = lanes) => {
  const list = lanes.split(' ').map((lane) => `<&${lane.replace('-', '_lane')}>`);
  return `&${label} { phys = ${list.join(', ')}; phy-names = "${names.split(' ').join('", "')}"; };`;
};

const typeC = (port, compatible = 'ti,tps6598x') =>
  `/ { typec: typec { compatible = "${compatible}"; connector { port { plug: endpoint { remote-endpoint = <&socket>; }; }; }; }; };
  &${port} { port { socket: endpoint { remote-endpoint = <&plug>; }; }; };`;
const railSwitch = (label, more = '') =>
  `/ { ${label}: ${label} { compatible = "test,rail", "regulator-fixed"; gpio = <0 7 0>; regulator-max-microvolt = <5000000>; ${more} }; };`;
const onSuperSpeed = (more = '') => `${railSwitch('ss', more)} &usb3_0 { vbus-supply = <&ss>; };`;
const SWITCH_ON_HOST = '&usb2_1 { usb-role-switch; };';

const ALL_UP = 'bound bound bound';
const HOST_LANES = 'usb2-0 usb2-1 usb2-2 usb3-0 usb3-1';
const padctlFails = (errno) => `${errno} deferred deferred`;

// What is wrong, the edit, the outcomes of the pad, host and device controllers, and the one finding.
// prettier-ignore
const MISTAKES = [
  ['an unknown mode', '&usb2_1 { mode = "hots"; };', ALL_UP, 'error xusb-port-mode usb2-1 mode'],
  ['"device" as a mode', '&usb2_0 { mode = "device"; };', 'bound bound deferred', 'error xusb-port-mode usb2-0 mode'],
  ['a dual-role port with no mode', without('usb2_0', 'mode'), 'bound bound deferred', 'error xusb-port-mode usb2-0 mode'],
  ['dr_mode for mode', `${without('usb2_2', 'mode')} &usb2_2 { dr_mode = "otg"; };`, ALL_UP, 'warning xusb-port-mode usb2-2 dr_mode'],
  ['OTG without a role switch', '&usb2_1 { mode = "otg"; };', padctlFails('EINVAL'), 'error xusb-role-switch-missing usb2-1 mode'],
  ['peripheral without a role switch', '&usb2_2 { mode = "peripheral"; };', padctlFails('EINVAL'), 'error xusb-role-switch-missing usb2-2 mode'],
  ['a connector that was taken away', '&usb2_0 { /delete-node/ connector; };', ALL_UP, 'warning xusb-role-never-set usb2-0 usb-role-switch'],
  ['a role switch that only user space sets', '&usb2_2 { mode = "otg"; usb-role-switch; };' + phys('xudc', 'usb2-0 usb2-2 usb3-1', 'usb2-0 usb2-2 usb3-0'), ALL_UP, 'note xusb-role-never-set usb2-2 usb-role-switch'],
  ['a role switch with no use for any role', '&usb2_2 { mode = "otg"; usb-role-switch; };', ALL_UP, 'warning xusb-role-never-set usb2-2 usb-role-switch'],
  ['a disabled connector', off('connector'), ALL_UP, 'warning xusb-role-never-set connector status'],
  ['a connector with no pins', without('connector', 'id-gpios'), ALL_UP, 'warning xusb-role-never-set connector vbus-gpios'],
  ['a connector with no driver', '&connector { compatible = "usb-b-connector"; };', ALL_UP, 'warning xusb-role-never-set connector compatible'],
  ["a Type-C controller linked to a host port's role switch", typeC('usb2_1') + SWITCH_ON_HOST, ALL_UP, 'error xusb-role-switch-on-host-port usb2-1 usb-role-switch'],
  ['a Type-C controller that points at a host port', '/ { typec { compatible = "fcs,fusb302"; usb-role-switch = <&usb2_1>; }; };', ALL_UP, 'error xusb-role-switch-on-host-port typec usb-role-switch'],
  ['a Type-C port made host under the device controller', typeC('usb2_0') + '&usb2_0 { mode = "host"; };', 'bound bound deferred', 'error xusb-device-on-host-port usb@300000 phys'],
  ['an unknown default role', '&usb2_0 { role-switch-default-mode = "device"; };', ALL_UP, 'warning xusb-default-role usb2-0 role-switch-default-mode'],

  ['no companion', without('usb3_0', 'nvidia,usb2-companion'), padctlFails('EINVAL'), 'error xusb-companion-missing usb3-0 nvidia,usb2-companion'],
  ['an empty companion', '&usb3_0 { nvidia,usb2-companion; };', padctlFails('EOVERFLOW'), 'error xusb-companion-missing usb3-0 nvidia,usb2-companion'],
  ['the old spelling', `${without('usb3_0', 'nvidia,usb2-companion')} &usb3_0 { nvidia,port = <1>; };`, padctlFails('EINVAL'), 'error xusb-companion-misspelt usb3-0 nvidia,port'],
  ['a companion out of range', '&usb3_0 { nvidia,usb2-companion = <4>; };', 'bound ENODEV bound', 'error xusb-companion-out-of-range usb3-0 nvidia,usb2-companion'],
  ['a disabled companion', off('usb2_1', 'usb2_lane1') + phys('host', 'usb2-0 usb2-2 usb3-0 usb3-1'), 'bound ENODEV bound', 'error xusb-companion-disabled usb3-0 nvidia,usb2-companion'],
  ['a disabled companion that is still in phys', off('usb2_1', 'usb2_lane1'), 'bound ENODEV bound', 'error xusb-companion-disabled usb3-0 nvidia,usb2-companion'],
  ['a dual-role companion of another connector', '&usb3_0 { nvidia,usb2-companion = <0>; };', ALL_UP, 'error xusb-companion-shared usb3-0 nvidia,usb2-companion'],
  ['a companion whose role takes the lane from the host', phys('xudc', 'usb2-0'), ALL_UP, 'warning xusb-companion-role usb3-1 nvidia,usb2-companion'],
  ['USB 2 as the speed of a SuperSpeed port', '&usb3_0 { maximum-speed = "high-speed"; };', padctlFails('EINVAL'), 'error xusb-maximum-speed usb3-0 maximum-speed'],

  ['no function', without('usb2_lane1', 'nvidia,function'), padctlFails('EINVAL'), 'error xusb-lane-function usb2-1 status'],
  ["another chip's function", '&usb3_lane0 { nvidia,function = "usb3-ss"; };', padctlFails('EINVAL'), 'error xusb-lane-function usb3-0 nvidia,function'],
  ['a disabled pad', off('usb3_pad'), padctlFails('ENODEV'), 'error xusb-pad-disabled usb3 status'],
  ['a disabled pad that is still in phys', off('usb3_pad', 'usb3_0', 'usb3_1'), 'bound deferred bound', 'error xusb-pad-disabled usb3 status'],
  ['a disabled lane', off('usb2_lane2'), padctlFails('ENODEV'), 'error xusb-port-without-lane usb2-2 status'],
  ['a disabled USB 2 port', off('usb2_2'), 'bound ENODEV bound', 'error xusb-lane-without-port usb2-2 status'],
  ['a disabled dual-role port', off('usb2_0'), 'bound ENODEV deferred', 'error xusb-lane-without-port usb2-0 status'],
  ['a disabled SuperSpeed port', off('usb3_1'), 'bound ENODEV bound', 'error xusb-lane-without-port usb3-1 status'],
  ['a misnamed port', '&ports { usb3_2 { nvidia,usb2-companion = <2>; }; };', ALL_UP, 'error xusb-node-misnamed usb3_2 undefined'],
  ['a misnamed port that is needed', `${off('usb2_2')} &ports { usb2_2 { mode = "host"; }; };`, 'bound ENODEV bound', 'error xusb-node-misnamed usb2_2 undefined'],
  ['a port that the chip lacks', '&ports { usb2-4 { mode = "host"; }; };', ALL_UP, 'warning xusb-node-misnamed usb2-4 undefined'],
  ['a lane outside lanes', `${off('usb2_lane2')} &usb2_pad { usb2-2 { status = "okay"; }; };`, padctlFails('ENODEV'), 'error xusb-node-misnamed usb2-2 undefined'],
  ['a pad with no lanes', '/delete-node/ &usb3_pad; &pads { usb3 { }; };' + off('usb3_0', 'usb3_1') + phys('host', 'usb2-0 usb2-1 usb2-2') + phys('xudc', 'usb2-0'), padctlFails('ENODEV'), 'error xusb-group-missing usb3 undefined'],
  ['a lane that takes arguments', '&usb2_lane2 { #phy-cells = <1>; }; &host { phys = <&usb2_lane0>, <&usb2_lane1>, <&usb2_lane2 0>, <&usb3_lane0>, <&usb3_lane1>; };', 'bound EINVAL bound', 'error xusb-lane-cells usb2-2 #phy-cells'],
  ['a lane with no #phy-cells', without('usb2_lane0', '#phy-cells'), ALL_UP, 'error xusb-lane-cells usb2-0 #phy-cells'],

  ['a lane missing from phys', phys('host', 'usb2-0 usb2-1 usb2-2 usb3-1'), ALL_UP, 'error xusb-lane-not-in-phys usb@200000 phys'],
  ['a dual-role lane missing from phys', phys('host', 'usb2-1 usb2-2 usb3-0 usb3-1'), ALL_UP, 'warning xusb-lane-not-in-phys usb@200000 phys'],
  ['no phys at all', without('host', 'phys'), ALL_UP, 'error xusb-lane-not-in-phys usb@200000 phys'],
  ['one lane in the place of another', phys('host', 'usb2-0 usb2-1 usb2-1 usb3-0 usb3-1', HOST_LANES), ALL_UP, 'error xusb-lane-not-in-phys usb@200000 phys'],
  ['a name that is never asked for', phys('host', HOST_LANES, 'usb2-0 usb2-1 utmi-2 usb3-0 usb3-1'), ALL_UP, 'error xusb-phy-names usb@200000 phy-names'],
  ['a name used twice', phys('host', HOST_LANES, 'usb2-0 usb2-1 usb2-1 usb3-0 usb3-1'), ALL_UP, 'error xusb-phy-names usb@200000 phy-names'],
  ['too few names', phys('host', HOST_LANES, 'usb2-0 usb2-1 usb2-2'), ALL_UP, 'error xusb-phy-names usb@200000 phy-names'],
  ['two names swapped', phys('host', HOST_LANES, 'usb2-0 usb2-2 usb2-1 usb3-0 usb3-1'), ALL_UP, 'warning xusb-phy-names usb@200000 phy-names'],
  ['a disabled lane in phys', off('usb2_2', 'usb2_lane2'), ALL_UP, 'warning xusb-phy-disabled usb@200000 phys'],
  ['a port in phys', '&usb2_2 { #phy-cells = <0>; }; &host { phys = <&usb2_lane0>, <&usb2_lane1>, <&usb2_2>, <&usb3_lane0>, <&usb3_lane1>; };', 'bound deferred bound', 'error xusb-phy-not-a-lane usb@200000 phys'],
  ['a disabled host controller', off('host'), 'bound disabled bound', 'warning xusb-controller-disabled usb@200000 status'],

  ['the device controller on a host port', '&usb2_0 { mode = "host"; };', 'bound bound deferred', 'error xusb-device-on-host-port usb@300000 phys'],
  ['the device controller with no PHY', without('xudc', 'phys'), ALL_UP, 'error xusb-device-without-phy usb@300000 phys'],
  ["the device controller's names swapped", phys('xudc', 'usb2-0 usb3-1', 'usb3-0 usb2-0'), 'bound bound deferred', 'error xusb-phy-names usb@300000 phy-names'],
  ["another connector's SuperSpeed lane", phys('xudc', 'usb2-0 usb3-0'), ALL_UP, 'warning xusb-device-lane-unpaired usb@300000 phys'],

  ['a disabled pad controller', off('padctl'), 'disabled ENODEV ENODEV', 'error xusb-padctl-disabled padctl@100000 status'],
  ['no pad controller named', without('host', 'nvidia,xusb-padctl'), 'bound EINVAL bound', 'error xusb-padctl-missing usb@200000 nvidia,xusb-padctl'],
  ['a pad controller with a misspelt compatible', '&padctl { compatible = "nvidia,tegra234-padctl"; };', 'unmatched deferred deferred', 'error xusb-padctl-missing padctl@100000 compatible'],
  ['a host with a misspelt compatible', '&host { compatible = "nvidia,tegra234-xsub"; };', 'bound unmatched bound', 'error xusb-compatible-misspelt usb@200000 compatible'],
  ['no power domains', without('host', 'power-domains'), 'bound ENOENT bound', 'error xusb-power-domains usb@200000 power-domains'],
  ['one power domain', '&host { power-domains = <&car 0>; };', 'bound EEXIST bound', 'error xusb-power-domains usb@200000 power-domains'],
  ["another chip's host", '&host { compatible = "nvidia,tegra194-xusb"; };', 'bound ETIMEDOUT bound', 'error xusb-wrong-chip usb@200000 compatible'],
  ["another chip's pad controller", '&padctl { compatible = "nvidia,tegra194-xusb-padctl"; };', ALL_UP, 'warning xusb-wrong-chip padctl@100000 compatible'],

  ['VBUS on the controller', `${without('usb2_1', 'vbus-supply')} &host { vbus-supply = <&vbus1>; };`, ALL_UP, 'error xusb-vbus-misplaced usb@200000 vbus-supply'],
  ['VBUS on the SuperSpeed port alone', `${without('usb2_1', 'vbus-supply')} &usb3_0 { vbus-supply = <&vbus1>; };`, ALL_UP, 'error xusb-vbus-misplaced usb2-1 vbus-supply'],
  ['a USB switch that nothing uses', '/ { usb-5v { compatible = "regulator-fixed"; regulator-name = "usb-5v"; gpio = <0>; regulator-max-microvolt = <5000000>; }; };', ALL_UP, 'warning xusb-vbus-missing usb2-2 vbus-supply'],
  ['a second switch on the SuperSpeed port', onSuperSpeed(), ALL_UP, 'warning xusb-vbus-misplaced usb3-0 vbus-supply'],
  ['the same on two SuperSpeed ports', onSuperSpeed() + '&usb3_1 { vbus-supply = <&ss>; };', ALL_UP, 'warning xusb-vbus-misplaced usb3-0 vbus-supply'],
  ['VBUS misspelt', `${without('usb2_1', 'vbus-supply')} &usb2_1 { vbus_supply = <&vbus1>; };`, ALL_UP, 'error xusb-vbus-misplaced usb2-1 vbus_supply'],
];

// prettier-ignore
const HARMLESS = [
  ['a host port with no mode', without('usb2_1', 'mode')],
  ['a Type-C controller on a host port', typeC('usb2_1')],
  ['a Type-C controller on a dual-role port', typeC('usb2_0')],
  ['a role switch on a host port that nothing looks for', SWITCH_ON_HOST],
  ['one that only a disabled controller looks for', typeC('usb2_1') + SWITCH_ON_HOST + off('typec')],
  ['one beside a controller that never asks', typeC('usb2_1', 'willsemi,wusb3801') + SWITCH_ON_HOST],
  ['one above a connector, which is then no device', SWITCH_ON_HOST + '&usb2_1 { connector { compatible = "gpio-usb-b-connector", "usb-b-connector"; id-gpios = <&sense 0 0>; }; };'],
  ['VBUS on a SuperSpeed port as well', '&usb3_0 { vbus-supply = <&vbus1>; };'],
  ['an unread supply that another port switches on', '&host { vbus-supply = <&vbus1>; };'],
  ['an unread supply that is always on', '&vbus0 { regulator-always-on; }; &host { vbus-supply = <&vbus0>; };'],
  ['a second rail on the SuperSpeed port that is always on', onSuperSpeed('regulator-always-on;')],
  ['one that another port switches on', onSuperSpeed() + '&usb2_2 { vbus-supply = <&ss>; };'],
  ["one that feeds the companion's", onSuperSpeed() + '&vbus1 { vin-supply = <&ss>; };'],
  ['one on the enable line of another', onSuperSpeed() + railSwitch('twin') + '&usb2_2 { vbus-supply = <&twin>; };'],
  ["a hub's rail on the SuperSpeed port", onSuperSpeed() + '&ss { regulator-max-microvolt = <3300000>; };'],
  ['VBUS in the connector', `${without('usb2_1', 'vbus-supply')} &usb2_1 { connector { vbus-supply = <&vbus1>; }; };`],
  ['a lane that nothing uses', on('usb3_lane2')],
  ['a port for recovery alone', '&connector { /delete-property/ id-gpios; vbus-gpios = <&sense 0 0>; };' + phys('host', 'usb2-1 usb2-2 usb3-0')],
  ['a dual-role port with the device controller off', off('xudc')],
  ['a limit of 5 Gb/s', '&usb3_0 { maximum-speed = "super-speed"; };'],
  ["a vendor's extras", '&usb2_1 { nvidia,oc-pin = <0>; }; &padctl { prod-settings { prod_c_utmi0 { prod = <1>; }; }; };'],
];

describe('one mistake is one finding, and each probe ends as in Linux', () => {
  it.each(MISTAKES)('%s', (_, edit, outcomes, expected) => {
    const board = bench(edit);
    const findings = board.findings();
    expect(findings.map(({ severity, id, at }) => `${severity} ${id} ${at.node.name} ${at.property}`)).toEqual([
      expected,
    ]);
    expect(findings[0].fix).toBeTruthy();
    expect(`${findings[0].message} ${findings[0].fix}`).not.toContain('undefined');
    expect(board.outcomes()).toBe(outcomes);
  });
});

describe('a finding says what is true of this tree', () => {
  // prettier-ignore
  it.each([
    ['a lane that no controller lists', phys('host', 'usb2-0 usb2-1 usb3-0 usb3-1'), 'so nothing powers it'],
    ['a lane that only the device controller lists', phys('host', 'usb2-1 usb2-2 usb3-0 usb3-1'), 'so the host role does not work on it'],
    ["a port's phandle as the companion", '&usb3_0 { nvidia,usb2-companion = <&usb2_1>; };', 'as a phandle, but Linux reads nvidia,usb2-companion as the number of a port; write nvidia,usb2-companion = <1>'],
    ["a lane's phandle as the companion", '&usb2_lane1 { phandle = <40>; }; &usb3_0 { nvidia,usb2-companion = <&usb2_lane1>; };', 'write nvidia,usb2-companion = <1>'],
    ['a companion that is only too large', '&usb3_0 { nvidia,usb2-companion = <4>; };', 'has only 0 to 3'],
  ])('for %s', (_, edit, text) => {
    const [{ message, fix }] = bench(edit).findings();
    expect(`${message}; ${fix}`).toContain(text);
  });
});

it('does not blame the rail of a SuperSpeed port while its companion names no regulator', () => {
  const findings = bench(`${onSuperSpeed()} &usb2_1 { vbus-supply = <&gic>; };`).findings();
  expect(findings.map(({ id }) => id)).not.toContain('xusb-vbus-misplaced');
});

describe('no finding', () => {
  it.each(HARMLESS)('for %s', (_, edit) => {
    const board = bench(edit);
    expect(board.findings()).toEqual([]);
    expect(board.devices()).toEqual(['usb2-2 full', 'usb3-0 super']);
  });
});
