export { DsiModel, type DsiPacket, type DsiPads } from './dsi-model.js';
export { MipiCalibrationModel } from './mipi-model.js';
