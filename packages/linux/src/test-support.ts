import { join } from 'node:path';
import { buildBoard } from '@sdk/board';
import { compile } from '@sdk/dt';
import { diskLoader } from '@sdk/dt/node';

const file = join(import.meta.dirname, '../../../apps/demo-board/boards/edited.dts');

export const devkit = (edit = '') => compile(`#include "devkit.dts"\n${edit}`, { file, loader: diskLoader });

export function booted(edit = '', options = {}) {
  const built = buildBoard(devkit(edit), options);
  built.powerOn();
  return built;
}

/** The devkit's fixed 3.3 V rail, behind an expander's line and a PMIC's output. */
export const BEHIND_I2C = `
  &soc {
    i2c: i2c@3160000 {
      compatible = "example,i2c"; reg = <0 0x3160000 0 0x100>; #address-cells = <1>; #size-cells = <0>;
      expander: gpio@74 {
        compatible = "example,expander"; reg = <0x74>; gpio-controller; #gpio-cells = <2>; ngpios = <16>;
        hog { gpio-hog; gpios = <3 0>; output-high; };
      };
      pmic@3c { compatible = "example,pmic"; reg = <0x3c>; ldo: ldo { regulator-name = "LDO"; }; };
    };
  };
  &vdd_3v3 { gpio = <&expander 10 0>; enable-active-high; vin-supply = <&ldo>; };`;
