export { getPwm, type Pwm } from './consumer.js';
export { providePwms, pwmControllerOf, type PwmController, type PwmOps } from './provider.js';
export { decodePwm, type PwmArgs, type PwmState } from './state.js';
export { findings } from './findings.js';
