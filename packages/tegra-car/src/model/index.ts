export { CarModel } from './car-model.js';
