export { GatewayClient } from './gateway-client.js';
export { runTrial, type TrialOptions } from './run-trial.js';
export { scenarioTemplate } from './scenario-file.js';
