import { bit, register } from '@sdk/core';

export const XUDC_CONTROL = register('CTRL', 0x30, { linkEvents: bit(1), interrupts: bit(4), enable: bit(31) });
export const XUDC_STATUS = register('ST', 0x34, { pending: bit(4, 'w1c') });
export const XUDC_PORT = register('PORTSC', 0x3c, { connected: bit(0, 'ro'), connectChange: bit(17, 'w1c') });
