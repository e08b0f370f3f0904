import { ClockSource, provideClocks } from '@sdk/clock';
import { provideGpios } from '@sdk/gpio';
import { provideResets } from '@sdk/reset';
import { Simulator } from '@sdk/sim';
import { bootSnippet } from '@sdk/sim/testing';
import { dsiDriver, mipiCalibrationDriver, simplePanelDriver } from './index.js';
import { DsiModel, MipiCalibrationModel } from './model/index.js';

export const MIPI = 0x1000;
export const DSI = 0x2000;

/** A calibration block and a DSI host whose node also holds `host`, beside `nodes`. */
export function bench({ host = '', nodes = '', chip = 'tegra114', mask = 0x060 } = {}) {
  const sim = new Simulator();
  const wire = (id, name?) => ({ provider: 'car', id, name });
  const car = sim.addBlock({ name: 'car' });
  const regs = (address) => [{ address, size: 0x1000 }];
  const mipi = sim.addBlock({ name: 'mipi', compatible: [`nvidia,${chip}-mipi`], regs: regs(MIPI), clocks: [wire(0)] });
  const dsi = sim.addBlock({ name: 'dsi', regs: regs(DSI), clocks: [wire(1), wire(2, 'lp')], resets: [wire(1)] });
  const calibration = new MipiCalibrationModel(mipi);
  const model = new DsiModel(dsi, { calibration, mask });
  const packets = [];
  model.onPacket = (packet) => packets.push(packet);

  const probe = (device) => {
    const sources = [0, 1, 2, 3].map((id) => {
      const output = car.clockOutput(id);
      return new ClockSource(device, `${id}`, { enable: () => output.set(12e6), disable: () => output.set(0) });
    });
    provideClocks(device, ({ args: [id] }) => sources[id]);
    provideResets(device, { assert: () => dsi.reset().set(true), deassert: () => dsi.reset().set(false) });
    provideGpios(device, {
      setInput: (id) => car.pin(id).drive(undefined),
      setOutput: (id, level) => car.pin(id).drive(level),
      get: (id) => car.pin(id).value ?? false,
      interrupt: (line, trigger) => ({ line, trigger }),
    });
  };
  const snippet = bootSnippet(
    `car: car { compatible = "test,car"; #clock-cells = <1>; #reset-cells = <1>; #gpio-cells = <2>; };
     mipi: mipi@1000 {
       compatible = "nvidia,${chip}-mipi"; reg = <${MIPI} 0x100>; clocks = <&car 0>; #nvidia,mipi-calibrate-cells = <1>;
     };
     dsi: dsi@2000 {
       compatible = "nvidia,${chip}-dsi"; reg = <${DSI} 0x1000>;
       clocks = <&car 1>, <&car 2>, <&car 3>; clock-names = "dsi", "lp", "parent";
       resets = <&car 1>; reset-names = "dsi";
       nvidia,mipi-calibrate = <&mipi ${mask}>;
       ${host}
     };
     ${nodes}`,
    [dsiDriver, mipiCalibrationDriver, simplePanelDriver, { name: 'car', compatible: ['test,car'], probe }],
    { sim },
  );
  return { ...snippet, car, mipi, dsi, calibration, model, packets };
}
