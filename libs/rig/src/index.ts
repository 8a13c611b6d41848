export * from './free-port.js';
export * from './rig.js';
export * from './until.js';
