export { getPhy, getPhys, type Phy } from './consumer.js';
export { nopTransceiverDriver } from './nop-transceiver.js';
export { createPhy, type PhyInstance, type PhyMode, type PhyOps, type PhyOptions } from './phy-instance.js';
export { providePhys, type PhyProviderOptions } from './provider.js';
export { getTransceiver, provideTransceiver } from './transceivers.js';
export { findings } from './findings.js';
