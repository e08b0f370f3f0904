export { getBacklight, provideBacklight, pwmBacklightDriver } from './driver/backlight.js';
export { displayControllerDriver } from './driver/display-controller.js';
export { dsiDriver, getDsiPeripheral, type DsiPeripheral } from './driver/dsi.js';
export { hdmiDriver } from './driver/hdmi.js';
export { getMipiPads, mipiCalibrationDriver, type MipiPads } from './driver/mipi.js';
export { panelModes, type DisplayMode, type Timing } from './driver/modes.js';
export { displayOutputOf, standInForOutput, type DisplayOutput } from './driver/output.js';
export { providePanel, type Panel } from './driver/panel.js';
export { simplePanelDriver } from './driver/simple-panel.js';
