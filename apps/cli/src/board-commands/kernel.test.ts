import { expect, it } from 'vitest';
import { bringup, demoBoard, scratchFolder } from '../test-support.js';

const { folder, file } = scratchFolder();
const text = file('text', 'not a kernel');

it.each([
  ['devkit', ['--kernel', `${folder}/none`], 'there is no such file'],
  ['devkit', ['--kernel', text], 'has no arm64 Image header'],
  ['devkit', ['--kernel', text, '--initrd', folder], 'it is not a file'],
  ['devkit', ['--initrd', text], '--initrd goes with --kernel'],
  ['tegra20-usb', ['--kernel', text], 'only an arm64 kernel can be run'],
])('refuses to boot %s with %j', (board, flags, message) => {
  expect(bringup(['boot', demoBoard(board), ...flags])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
