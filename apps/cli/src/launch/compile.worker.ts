import { launch } from './launch.js';

void launch('compile.worker');
