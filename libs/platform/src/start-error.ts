/** Stops the start with its message alone: something that the person starting it can put right. */
export class StartError extends Error {}
