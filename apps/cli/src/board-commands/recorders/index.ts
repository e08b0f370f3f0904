import type { Recorder } from './recorder.js';

interface RecorderFlag {
  readonly description: string;
  readonly load: () => Promise<{ createRecorder: () => Recorder }>;
}

/** The files that `boot` can write, by flag. Each is loaded only when it is asked for. */
export const RECORDERS = {
  pcap: { description: 'write the USB traffic as a usbmon capture, for Wireshark', load: () => import('./pcap.js') },
  vcd: { description: 'write the GPIO, reset, power and PWM waveforms', load: () => import('./vcd.js') },
  lspci: { description: 'write PCI configuration space, for lspci -F', load: () => import('./lspci.js') },
  html: { description: 'write a self-contained page, with wiring diagrams', load: () => import('./html.js') },
} satisfies Record<string, RecorderFlag>;

export type RecorderName = keyof typeof RECORDERS;
