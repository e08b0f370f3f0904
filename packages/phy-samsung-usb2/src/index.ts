export { exynos4210Usb2Phy } from './chips/exynos4210.js';
export { exynos4x12Usb2Phy } from './chips/exynos4x12.js';
export type { PhyLayout, SamsungPhy, SamsungPhyBlock, SamsungPhyConfig } from './config.js';
export { samsungUsb2PhyDriver } from './driver/phy.js';
