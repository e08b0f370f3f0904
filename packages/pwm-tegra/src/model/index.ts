export { TegraPwmModel } from './pwm-model.js';
