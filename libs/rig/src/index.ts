export * from './base-backup.js';
export * from './free-port.js';
export * from './replica.js';
export * from './rig.js';
export * from './until.js';
