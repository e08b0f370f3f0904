import { describe, expect, it } from 'vitest';
import { displayOutputOf, getDsiPeripheral, panelModes } from './index.js';
import { DSI_PADS, DSI_POWER } from './registers.js';
import { bench, DSI } from './test-support.js';

const withPeripherals = (sizeCells, ...regs) =>
  bench({
    host: `#address-cells = <1>; #size-cells = <${sizeCells}>;
           ${regs.map((reg, index) => `p${index}: p${index} { compatible = "test,bridge"; reg = ${reg}; };`).join('')}`,
  });

describe('virtual channels', () => {
  it.each([
    [0, '<2>', [2]],
    [0, '<0>, <3>', [0, 3]],
    [1, '<1 3>', [1, 2, 3]],
  ])('with %i size cells, %s is %j', (sizeCells, reg, channels) => {
    expect(getDsiPeripheral(withPeripherals(sizeCells, reg).device('&p0')).channels).toEqual(channels);
  });

  it.each([
    [0, ['<0>', '<4>'], 'EINVAL'],
    [1, ['<0 1>', '<2 0xffffffff>'], 'EINVAL'],
    [0, ['<0>, <2>', '<2>'], 'EBUSY'],
    [1, ['<0 3>', '<2 2>'], 'EBUSY'],
  ])('with %i size cells, the second of %j is %s', (sizeCells, regs, errno) => {
    const { device } = withPeripherals(sizeCells, ...regs);
    expect(() => getDsiPeripheral(device('&p1'))).toThrow(expect.objectContaining({ errno }));
  });
});

describe('commands', () => {
  it('reach the wire on their own channel, short or long', () => {
    const { device, packets } = withPeripherals(0, '<1>, <3>');
    const peripheral = getDsiPeripheral(device('&p0'));
    const commands = [[0x11], [0x51, 0xff], [0x2a, 0, 0, 0xff, 0x7f]];
    for (const bytes of commands) peripheral.write(bytes, 3);
    expect(packets).toEqual(commands.map((bytes) => ({ channel: 3, bytes })));
    expect(() => peripheral.write([0x11], 0)).toThrow('not on channel 0');
    expect(() => peripheral.write([256])).toThrow('one or more bytes');
    expect(() => peripheral.write(Array(253).fill(0))).toThrow('252 bytes at most');
  });

  it.each([
    ['its low-power clock', ({ dsi }) => dsi.clock('lp').set(0)],
    ['being enabled', ({ sim }) => sim.bus.write(DSI + DSI_POWER.offset, 32, 0)],
  ])('time out in a host without %s', (_, spoil) => {
    const board = withPeripherals(0, '<0>');
    spoil(board);
    expect(() => getDsiPeripheral(board.device('&p0')).write([0x11])).toThrow('timed out');
  });

  it.each([
    ['are powered down', ({ sim }) => sim.bus.write(DSI + DSI_PADS.offset, 32, DSI_PADS.reset)],
    ['have no rail', ({ model, sim }) => model.attach({ nodeOf: () => ({}), rail: () => sim.nets.power('avdd') })],
  ])('are lost on pads that %s', (_, spoil) => {
    const board = withPeripherals(0, '<0>');
    spoil(board);
    getDsiPeripheral(board.device('&p0')).write([0x11]);
    expect(board.packets).toEqual([]);
  });
});

describe('the output', () => {
  it('stays off and disconnected with no peripheral', () => {
    const { device, dsi, calibration } = bench();
    expect(displayOutputOf(device('&dsi'))).toMatchObject({ isConnected: false, modes: [] });
    expect([dsi.clock().value, calibration.calibratedPads]).toEqual([0, 0]);
  });

  it('has the mode of its panel for as long as that is bound', () => {
    const { device, kernel, calibration } = bench({
      host: '#address-cells = <1>; #size-cells = <0>; panel: panel@0 { compatible = "panasonic,vvx10f004b00"; reg = <0>; };',
    });
    const output = displayOutputOf(device('&dsi'));
    expect([output.modes[0].horizontal.active, calibration.calibratedPads]).toEqual([1920, 0x060]);
    kernel.unbind(device('&panel'));
    expect(output.isConnected).toBe(false);
  });

  it('finds a panel through a port', () => {
    const { device } = bench({
      host: 'port { out: endpoint { remote-endpoint = <&in>; }; };',
      nodes: 'panel { compatible = "auo,b101aw03"; port { in: endpoint { remote-endpoint = <&out>; }; }; };',
    });
    expect(displayOutputOf(device('&dsi')).modes).toEqual([panelModes['auo,b101aw03']]);
  });

  it('follows its hot-plug line', () => {
    const { device, car } = bench({ host: 'nvidia,hpd-gpio = <&car 7 0>;' });
    const output = displayOutputOf(device('&dsi'));
    expect([true, false].map((level) => (car.pin(7).pull(level), output.isConnected))).toEqual([true, false]);
  });

  it('takes its modes from nvidia,edid, unless the checksum is wrong', () => {
    const edid = Buffer.alloc(128);
    edid.write('00ffffffffffff00', 'hex');
    edid.write('023a801871382d40582c4500', 54, 'hex');
    const modesOf = () =>
      displayOutputOf(bench({ host: `nvidia,edid = [${edid.toString('hex')}];` }).device('&dsi')).modes;
    expect(modesOf()).toEqual([]);
    edid[127] = -edid.reduce((sum, byte) => sum + byte);
    expect(modesOf()).toEqual([
      {
        pixelClockKHz: 148_500,
        horizontal: { active: 1920, frontPorch: 88, sync: 44, backPorch: 148 },
        vertical: { active: 1080, frontPorch: 4, sync: 5, backPorch: 36 },
      },
    ]);
  });
});
