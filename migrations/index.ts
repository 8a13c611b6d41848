import { Orders1797500000000 } from './1797500000000-orders.js';

/** Oldest first. A released migration is never edited: add another. */
export const migrations = [Orders1797500000000];
