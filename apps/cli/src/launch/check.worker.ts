import { launch } from './launch.js';

void launch('check.worker');
