import type { Scenario, Story } from './story.js';

/** UGCTRL2.usb0, which routes channel 0. */
const ROUTE = { EHCI: 1, 'HS-USB': 3 };

export const channel: Scenario = {
  name: 'channel',
  summary: 'two USB controllers of an R-Car H2 contend for one PHY channel',

  run(story: Story) {
    let route: number | undefined;
    story.act('Boot a board whose HS-USB and EHCI, both stand-ins, name channel 0 of the simulated PHY.');
    const board = story.boot('scenarios/shared-channel', {
      onRegisterAccess(_device, access, register, value) {
        if (access === 'write' && register.name === 'UGCTRL2') route = register.decode(value).usb0;
      },
    });
    const { kernel } = board;
    const devices = { 'HS-USB': story.device(board, 'usb@e6590000'), EHCI: story.device(board, 'ehci') };
    const checkOwner = (name: keyof typeof ROUTE) =>
      story.check(
        devices[name].status === 'bound' && route === ROUTE[name],
        `${name} has the channel: the PHY's driver has set UGCTRL2.usb0 to ${ROUTE[name]}`,
      );
    const checkRefused = (name: keyof typeof ROUTE) =>
      story.check(devices[name].error?.errno === 'EBUSY', `${name} fails with EBUSY`);

    checkOwner('HS-USB');
    checkRefused('EHCI');
    story.checkFindings(board, ['usb-channel-conflict'], 'the conflict is one finding');

    story.act('Unbind HS-USB, and probe EHCI again.');
    kernel.unbind(devices['HS-USB']);
    kernel.bind(devices.EHCI);
    checkOwner('EHCI');

    story.act('Probe HS-USB again.');
    kernel.bind(devices['HS-USB']);
    checkRefused('HS-USB');
    checkOwner('EHCI');
  },
};
