#!/usr/bin/env node
import { launch } from './launch.js';

// Left to itself, Node would first finish optimising code and collecting garbage that nothing will use.
void launch('bringup').then(() => process.exit());
