import { getClock } from '@sdk/clock';
import { DeviceError, mapRegisters, register } from '@sdk/core';
import { ClockSource, provideClocks } from '@sdk/clock';
import { compile, readBlob } from '@sdk/dt';
import { describe, expect, it } from 'vitest';
import { boot } from './index.js';
import { bootNodes, statuses, treeOf } from './test-support.js';

const EXPANDER = (status = 'okay', more = '') =>
  `exp: expander { compatible = "x,expander"; #gpio-cells = <2>; status = "${status}"; ${more} };`;
const VBUS = 'vbus: vbus { compatible = "regulator-fixed"; regulator-name = "vbus"; gpio = <&exp 0 0>; };';
const USERS = 'usb { compatible = "x,usb"; vbus-supply = <&vbus>; hub { compatible = "x,hub"; }; };';

describe('on a chip that is not modelled', () => {
  it('assumes what has no driver, and says so', () => {
    const report = bootNodes(EXPANDER() + VBUS + USERS);
    expect(report.board.soc).toBeNull();
    expect(statuses(report)).toEqual({
      '/expander': 'assumed',
      '/vbus': 'up',
      '/usb': 'assumed',
      '/usb/hub': 'assumed',
    });
    expect(report.findings).toEqual([]);
  });

  it('reports a disabled supplier once, with all that it takes down', () => {
    const report = bootNodes(EXPANDER('disabled') + VBUS + USERS);
    expect(report.findings).toMatchObject([
      { id: 'supplier-disabled', node: '/expander', property: 'status', affects: ['/vbus', '/usb', '/usb/hub'] },
    ]);
    expect(report.devices.map(({ waitingFor }) => waitingFor)).toEqual([undefined, '/expander', '/vbus', '/usb']);
  });

  it("puts the finding on the line in the user's own file", () => {
    const files = { '/soc.dtsi': `/ { ${EXPANDER('disabled')} };` };
    const [finding] = boot(treeOf(`\n#include "soc.dtsi"\n/ { ${VBUS} };`, files)).report().findings;
    expect(finding).toMatchObject({ node: '/vbus', property: 'gpio', location: { file: '/board.dts', line: 3 } });
    expect(finding.related).toMatchObject([{ node: '/expander', location: { file: '/soc.dtsi' } }]);
  });

  it('has no location for a blob', () => {
    const blob = compile(`/dts-v1/; / { ${EXPANDER('disabled')} ${VBUS} };`).toBlob();
    expect(boot(readBlob(blob)).report().findings).toMatchObject([{ id: 'supplier-disabled', location: null }]);
  });

  it('lets a PMIC and the regulator that it switches supply each other', () => {
    const pmic = EXPANDER('okay', 'in-supply = <&vbus>; regulators { ldo: ldo { regulator-name = "ldo"; }; };');
    expect(bootNodes(`${pmic} ${VBUS} user { compatible = "x,user"; vdd-supply = <&ldo>; };`).findings).toEqual([]);
  });

  it('warns of a GPIO line that two assumed devices name, and fails neither', () => {
    const user = (name) => `${name} { compatible = "x,user"; reset-gpios = <&exp 4 0>; };`;
    const report = bootNodes(EXPANDER() + user('a') + user('b'));
    expect(report.findings).toMatchObject([
      { id: 'gpio-conflict', severity: 'warning', node: '/b', related: [{ node: '/a' }] },
    ]);
    expect(Object.values(statuses(report))).toEqual(['assumed', 'assumed', 'assumed']);
  });

  it('switches a rail by the level on its pin, and only while its input is on', () => {
    const { sim, kernel, tree } = boot(compile(`/dts-v1/; / { ${EXPANDER()} ${VBUS} ${USERS} };`));
    expect(sim.nets.pin('/expander.0').value).toBe(false);
    kernel.unbind(kernel.topology.ownerOf(tree.find('/usb')));
    expect(sim.nets.pin('/expander.0').value).toBe(true);
  });
});

describe('on a modelled chip', () => {
  const ID = register('ID', 0, {});
  const chip = {
    name: 'toy',
    compatible: ['x,toy'],
    subsystems: [
      {
        blocks: [
          { name: 'car', compatible: ['x,car'], constants: { '#clock-cells': 1 } },
          ...[0, 1].map((index) => ({
            name: `uart${index}`,
            compatible: ['x,uart'],
            regs: [{ address: 0x1000 * (index + 1), size: 0x100 }],
            interrupts: [{ line: 10 + index }],
            clocks: [{ name: 'core', provider: 'car', id: index, symbol: `CLK_UART${index}` }],
          })),
        ],
        drivers: [
          {
            name: 'car',
            compatible: ['x,car'],
            unknownBinding: (node) => (node.has('x,downstream') ? 'it is a downstream binding' : undefined),
            probe(device) {
              const block = device.kernel.platform.block('car');
              provideClocks(
                device,
                ({ args: [id] }) => new ClockSource(device, `${id}`, { enable: () => block.clockOutput(id).set(1) }),
              );
            },
          },
          {
            name: 'uart',
            compatible: ['x,uart'],
            probe(device) {
              getClock(device, { name: 'core', optional: true })?.enable();
              mapRegisters(device).read(ID);
              if (device.node.has('x,broken')) throw new DeviceError('EIO', 'it is broken');
            },
          },
        ],
        build(sim) {
          for (const name of ['uart0', 'uart1']) sim.block(name).map(0, { read: () => 0 }, { clocks: ['core'] });
        },
      },
    ],
  };
  const toy = (edit) =>
    boot(
      treeOf(`/ { compatible = "x,toy"; #address-cells = <1>; #size-cells = <1>; interrupt-parent = <&gic>;
        gic: gic { compatible = "arm,gic-400"; interrupt-controller; #interrupt-cells = <3>; };
        car: car { compatible = "x,car"; #clock-cells = <1>; };
        uart: uart@2000 { compatible = "x,uart"; reg = <0x2000 0x100>; interrupts = <0 11 4>; clocks = <&car 1>; clock-names = "core";
          modem { compatible = "x,modem"; }; }; };
        ${edit}`),
      { chips: [chip] },
    ).report();

  it('has nothing to say of a right tree', () => {
    expect(toy('')).toMatchObject({ board: { soc: 'toy' }, findings: [] });
  });

  it.each([
    ['reg = <0x3000 0x100>;', 'wrong-address', 'reg', 'failed', 'change the address to 0x2000'],
    ['reg = <0x1000 0x100>;', 'wrong-address', 'reg', 'failed', 'change the address to 0x2000'],
    ['clocks = <&car 0>;', 'wrong-clock', 'clocks', 'failed', 'change that entry to CLK_UART1 (1)'],
    ['interrupts = <0 10 4>;', 'wrong-interrupt', 'interrupts', 'up', 'change it to GIC_SPI 11'],
    ['interrupts = <0 11 1>;', 'wrong-trigger', 'interrupts', 'up', 'change the trigger to IRQ_TYPE_LEVEL_HIGH'],
  ])('blames %s on its property, and not on the bus error that follows', (line, id, property, status, fix) => {
    const report = toy(`&uart { ${line} };`);
    expect(report.findings).toMatchObject([{ id, node: '/uart@2000', property, fix }]);
    expect(statuses(report)['/uart@2000']).toBe(status);
    if (status === 'failed') expect(report.findings[0].affects).toEqual(['/uart@2000', '/uart@2000/modem']);
  });

  it.each([
    ['&uart { /delete-property/ clocks; /delete-property/ clock-names; };', 'error wire-not-listed /uart@2000'],
    ['&uart { compatible = "x,uatr"; };', 'warning wrong-compatible /uart@2000'],
    ['&uart { /delete-property/ clock-names; clock-name = "core"; };', 'error misspelt-property /uart@2000'],
    ['&uart { /delete-property/ compatible; };', 'warning wrong-compatible /uart@2000'],
    ['&uart { compatible = "x,vendor-serial"; };', 'note assumed-binding /uart@2000'],
    ['/ { other { compatible = "x,other"; interrupts = <0 11 4>; }; };', 'warning interrupt-conflict /other'],
  ])('%s gives %s', (edit, finding) => {
    expect(toy(edit).findings.map(({ severity, id, node }) => `${severity} ${id} ${node}`)).toEqual([finding]);
  });

  it('shows a failure that nothing explains', () => {
    expect(toy('&uart { x,broken; };').findings).toMatchObject([{ id: 'probe-failed', node: '/uart@2000' }]);
  });

  it('warns of an assumed device on top of a modelled one', () => {
    const { findings } = toy('/ { other@2080 { compatible = "x,other"; reg = <0x2080 4>; }; };');
    expect(findings).toMatchObject([{ id: 'range-conflict', severity: 'warning', node: '/other@2080' }]);
  });

  it('assumes a block whose clock controller follows a binding that it does not know, and says why', () => {
    const report = toy('&car { x,downstream; }; &uart { clocks = <&car 7>; };');
    expect(statuses(report)).toMatchObject({ '/car': 'assumed', '/uart@2000': 'assumed' });
    expect(report.findings.map(({ id, severity }) => `${severity} ${id}`)).toEqual([
      'note assumed-binding',
      'note assumed-binding',
    ]);
  });
});
