export { tegraPwmDriver } from './driver/driver.js';
