import type { ClockOps } from '@sdk/clock';
import { Scope, type RegisterWindow } from '@sdk/core';
import { pllRate, pllSettingFor, type Pll } from '../clock-tree.js';

const LOCK_TIMEOUT_US = 2000;

export function pllOps(regs: RegisterWindow, name: string, pll: Pll, referenceHz: number): ClockOps {
  const rate = () => pllRate(pll, referenceHz, regs.read(pll.base));
  if (pll.runsFromBoot) return { rate };

  const disable = () => {
    regs.modify(pll.base, { enable: 0 });
    if (pll.iddq) regs.modify(pll.iddq, { on: 1 });
  };
  const enable = () =>
    void Scope.attempt((scope) => {
      scope.defer(disable);
      if (pll.iddq) regs.modify(pll.iddq, { on: 0 });
      regs.modify(pll.lockDetector, { on: 1 });
      regs.modify(pll.base, { enable: 1 });
      regs.poll(pll.lock, ({ on }) => on === 1, { timeoutUs: LOCK_TIMEOUT_US, what: `${name} to lock` });
    });
  const setRate = (hz: number) => {
    const wasRunning = regs.read(pll.base).enable === 1;
    if (wasRunning) disable();
    regs.modify(pll.base, pllSettingFor(pll, referenceHz, hz));
    if (wasRunning) enable();
  };
  const roundRate = (hz: number) => pllRate(pll, referenceHz, pllSettingFor(pll, referenceHz, hz));

  if (rate() === 0) setRate(pll.hz);
  return { enable, disable, rate, ...(pll.tunable && { roundRate, setRate }) };
}
