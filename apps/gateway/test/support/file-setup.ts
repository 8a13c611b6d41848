import { afterAll } from 'vitest';
import { dropDatabases } from './resources.js';

// This runs after each file's own hooks have closed its gateways. A whole run's databases would fill over 2 GB.
afterAll(dropDatabases);
