import { bootingWith, briefly } from '@sdk/diagnosis/testing';
import { describe, expect, it } from 'vitest';
import * as plugin from '../index.js';

const { edited } = bootingWith(plugin);

const fixes = ({ findings }) => findings.map(({ fix }) => fix);

describe('a pin state', () => {
  const pinmux = (state, owner = 'user') =>
    edited(
      `compatible = "nvidia,tegra210"; pinmux: pinmux { compatible = "nvidia,tegra210-pinmux"; }; user: user { compatible = "x,user"; };`,
      `&pinmux { state: state { ${state} }; }; &${owner} { pinctrl-names = "boot"; pinctrl-0 = <&state>; };`,
    );
  const mux = (pin, to) => `nvidia,pins = "${pin}"; nvidia,function = "${to}";`;

  it.each([
    [`a { ${mux('pe7', 'pwm3')} };`, undefined],
    ['a { nvidia,pins = "drive_sdmmc1"; nvidia,pull-up-strength = <1>; };', undefined],
    [`a { ${mux('pe7', 'pwm0')} };`, '"i2s5a" or "pwm3"'],
    [`a { ${mux('uart2_tx', 'uartb')} };`, 'to "uart2_tx_pg0"'],
    [`a { ${mux('pg0', 'uartb')} };`, 'to "uart2_tx_pg0"'],
    [mux('pe7', 'pwm3'), 'into a child node'],
  ])('%s', (state, fix) => expect(fixes(pinmux(state))).toEqual(fix ? [expect.stringContaining(fix)] : []));

  it('that Linux never applies is left alone', () => {
    expect(briefly(pinmux(`a { ${mux('pe7', 'pwm0')} }; b { ${mux('pe7', 'pwm3')} };`, 'pinmux'))).toEqual([]);
  });
});
