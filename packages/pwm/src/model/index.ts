export { PwmOutput, pwmOutputsOf, type PwmWave } from './output.js';
