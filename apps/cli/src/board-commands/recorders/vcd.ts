import { pwmOutputsOf, type PwmOutput } from '@sdk/pwm/model';
import { formatVcd, type VcdLevel, type VcdSignal } from '@sdk/report';
import type { NetKind } from '@sdk/sim';
import { pinName, powerName, resetName } from './net-names.js';
import { edgesOf, type WaveChange } from './pwm-edges.js';
import type { Recorder } from './recorder.js';

interface Trace {
  readonly kind: NetKind;
  readonly net: string;
  readonly changes: { ns: number; level: VcdLevel }[];
}

const GROUPS = [
  { kind: 'power', scope: 'power', nameOf: powerName },
  { kind: 'reset', scope: 'reset', nameOf: resetName },
  { kind: 'pin', scope: 'gpio', nameOf: pinName },
] as const;

const levelOf = (value: unknown): VcdLevel => (value === undefined ? 'z' : value ? '1' : '0');

/** Records the rails, and each power domain, reset, GPIO line and PWM that changes during the boot. */
export function createRecorder(): Recorder {
  const traces = new Map<object, Trace>();
  const waves = new Map<PwmOutput, WaveChange[]>();
  let hasBooted = false;

  return {
    onSimulator(sim) {
      sim.nets.observe((kind, net) => {
        const trace = traces.get(net);
        const level = levelOf(net.value);
        // A net is made when it is first needed, and stands for one that was always there.
        if (!trace || !hasBooted) traces.set(net, { kind, net: net.name, changes: [{ ns: 0, level }] });
        else trace.changes.push({ ns: sim.now(), level });
      });
    },

    beforeBoot({ sim }) {
      hasBooted = true;
      for (const output of pwmOutputsOf(sim)) {
        const history: WaveChange[] = [{ ns: 0, wave: undefined }];
        waves.set(output, history);
        output.onChange((wave) => history.push({ ns: sim.now(), wave }));
      }
    },

    contents(board) {
      const isOfInterest = ({ kind, net, changes }: Trace) =>
        changes.length > 1 ||
        (kind === 'power' && net.startsWith('/')) ||
        (kind === 'pin' && changes[0]?.level !== 'z');
      const pwms = [...waves]
        .filter(([, history]) => history.length > 1)
        .map(([{ name }, history]) => ({ scope: 'pwm', name, changes: edgesOf(history, board.sim.now()) }));
      const nets = GROUPS.flatMap(({ kind, scope, nameOf }): VcdSignal[] =>
        [...traces.values()]
          .filter((trace) => trace.kind === kind && isOfInterest(trace))
          .map(({ net, changes }) => ({ scope, name: nameOf(net, board), changes }))
          .sort((one, other) => one.name.localeCompare(other.name, 'en')),
      );
      return formatVcd([...pwms, ...nets]);
    },
  };
}
