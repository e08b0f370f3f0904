import { bootingWith, briefly } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import * as plugin from './index.js';

const { bootNodes } = bootingWith(plugin);

const GPIO = `gpio: gpio { compatible = "x,gpio"; gpio-controller; #gpio-cells = <2>;
  interrupt-controller; #interrupt-cells = <2>; };`;
const IRQ = 'interrupts-extended = <&gpio 1 8>;';
const onI2c = (nodes) => `i2c { compatible = "x,i2c"; #address-cells = <1>; #size-cells = <0>; ${nodes} };`;
const errnoOf = ({ devices }, path) => devices.find((device) => device.path === path).errno;

describe('a Type-C controller', () => {
  const fixed = (millivolts) => (millivolts / 50) << 10;
  const SOURCE = `power-role = "source"; source-pdos = <${fixed(5000)} ${fixed(9000)}>;`;
  const SINK = `sink-pdos = <${fixed(5000)}>; op-sink-microwatt = <2500000>;`;
  const port = (properties) => `connector { compatible = "usb-c-connector"; ${properties} };`;
  const bootController = (compatible, body) =>
    bootNodes(`${GPIO} ${onI2c(`typec@22 { compatible = "${compatible}"; reg = <0x22>; ${body} };`)}`);

  it.each([
    ['cypress,cypd4226', IRQ, undefined],
    ['cypress,cypd4226', '', 'EINVAL'],
    ['fcs,fusb302', IRQ, undefined],
    ['fcs,fusb302', 'fcs,int_n-gpios = <&gpio 1 0>;', undefined],
    ['fcs,fusb302', '', 'ENOENT'],
    ['fcs,fusb302', `${IRQ} ${port('')}`, 'EINVAL'],
    ['nxp,ptn5110', `${IRQ} ${port(SOURCE)}`, undefined],
    ['nxp,ptn5110', port(SOURCE), 'EINVAL'],
    ['richtek,rt1711h', IRQ, 'EINVAL'],
    ['richtek,rt1711h', `${IRQ} ${port(`${SOURCE} status = "disabled";`)}`, 'EINVAL'],
  ])('%s with %j', (compatible, body, errno) => {
    expect(errnoOf(bootController(compatible, body), '/i2c/typec@22')).toBe(errno);
  });

  it.each([
    [`power-role = "sink"; ${SINK}`, undefined],
    [`${SOURCE.replace('source', 'dual')} ${SINK} try-power-role = "sink";`, undefined],
    [`power-role = "sink"; capabilities { first { ${SINK} }; };`, undefined],
    ['power-role = "dual"; pd-disable; typec-power-opmode = "1.5A";', undefined],
    ['power-role = "dual"; pd-disable;', 'typec-power-opmode'],
    ['power-role = "dual"; pd-disable; typec-power-opmode = "3A";', 'typec-power-opmode'],
    ['power-role = "sink"; pd-disable;', 'typec-power-opmode'],
    ['power-role = "source"; pd_disable; typec-power-opmode = "default";', 'pd_disable'],
    ['power-role = "host";', 'power-role'],
    [SOURCE.replace('power-role', 'power_role'), 'power_role'],
    [`${SOURCE} data-role = "peripheral";`, 'data-role'],
    ['power-role = "source";', 'source-pdos'],
    [SOURCE.replace('source', 'dual'), 'sink-pdos'],
    [`power-role = "sink"; sink-pdos = <${fixed(5000)}>;`, 'op-sink-microwatt'],
    [`power-role = "source"; source-pdos = <${fixed(9000)}>;`, 'source-pdos'],
    [`power-role = "source"; source-pdos = <${fixed(5000)} ${fixed(12000)} ${fixed(9000)}>;`, 'source-pdos'],
  ])('whose port has %s', (properties, property) => {
    const { findings } = bootController('tcpci', `${IRQ} ${port(properties)}`);
    expect(findings).toMatchObject(property ? [{ severity: 'error', property }] : []);
  });

  it("needs no power mode as a sink under a vendor's kernel", () => {
    const vendor = { vendorKernelOf: () => ({ exceptionFor: () => undefined }) };
    const nodes = `${GPIO} typec { compatible = "fcs,fusb302"; ${IRQ} ${port('power-role = "sink"; pd-disable;')} };`;
    expect([bootingWith(plugin, vendor).bootNodes(nodes), bootNodes(nodes)].map(briefly)).toEqual([
      [],
      ['error resource-not-listed /typec/connector'],
    ]);
  });

  it('is left alone under a kernel that has its own drivers for parts', () => {
    const vendor = { vendorKernelOf: () => ({ hasOwnPartDrivers: true, exceptionFor: () => undefined }) };
    const nodes = onI2c('typec@22 { compatible = "cypress,cypd4226"; reg = <0x22>; };');
    expect([bootingWith(plugin, vendor).bootNodes(nodes), bootNodes(nodes)].map(briefly)).toEqual([
      [],
      ['error resource-not-listed /i2c/typec@22'],
    ]);
  });
});
