export type { CarChip } from './clock-ids.js';
export { carDriver } from './driver/car.js';
