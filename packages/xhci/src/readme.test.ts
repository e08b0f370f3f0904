import { readFileSync } from 'node:fs';
import * as core from '@sdk/core';
import * as sim from '@sdk/sim';
import * as usb from '@sdk/usb';
import * as usbModel from '@sdk/usb/model';
import { expect, it } from 'vitest';
import * as driver from './index.js';
import * as model from './model/index.js';

it("runs the README's example", () => {
  const packages = { core, sim, usb, 'usb/model': usbModel, xhci: driver, 'xhci/model': model };
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(new URL('../README.md', import.meta.url), 'utf8'));
  const body = example.replace(/import (.*) from '@sdk\/(.*)'/g, "const $1 = packages['$2']");
  expect(new Function('packages', `${body}; return product;`)(packages)).toBe('Simulated keyboard');
});
