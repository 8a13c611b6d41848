import { Orders1797500000000 } from './1797500000000-orders.js';
import { Hub1797500001000 } from './1797500001000-hub.js';
import { Inventory1797500002000 } from './1797500002000-inventory.js';
import { ListIndexes1797600000000 } from './1797600000000-list-indexes.js';
import { FailuresAndDeadlines1797700000000 } from './1797700000000-failures-and-deadlines.js';
import { OpenWork1797700001000 } from './1797700001000-open-work.js';
import { UnmappedAndListing1797800000000 } from './1797800000000-unmapped-and-listing.js';
import { ProductNames1797900000000 } from './1797900000000-product-names.js';
import { OrderSearch1798000000000 } from './1798000000000-order-search.js';
import { SubscriptionOwners1798000001000 } from './1798000001000-subscription-owners.js';
import { Desk1798100000000 } from './1798100000000-desk.js';
import { DeliveryTurns1798200000000 } from './1798200000000-delivery-turns.js';
import { ConsoleLists1798200001000 } from './1798200001000-console-lists.js';
import { CodesAndParams1798300000000 } from './1798300000000-codes-and-params.js';
import { LineFacts1798400000000 } from './1798400000000-line-facts.js';
import { ProviderCalls1798500000000 } from './1798500000000-provider-calls.js';
import { ErasedRepeatKey1798600000000 } from './1798600000000-erased-repeat-key.js';
import { DatabaseMoves1798700000000 } from './1798700000000-database-moves.js';
import { DeliveryRetries1798800000000 } from './1798800000000-delivery-retries.js';
import { Customers1798900000000 } from './1798900000000-customers.js';
import { Onboarding1799000000000 } from './1799000000000-onboarding.js';

/** Oldest first. A released migration is never edited: add another. */
export const migrations = [
  Orders1797500000000,
  Hub1797500001000,
  Inventory1797500002000,
  ListIndexes1797600000000,
  FailuresAndDeadlines1797700000000,
  OpenWork1797700001000,
  UnmappedAndListing1797800000000,
  ProductNames1797900000000,
  OrderSearch1798000000000,
  SubscriptionOwners1798000001000,
  Desk1798100000000,
  DeliveryTurns1798200000000,
  ConsoleLists1798200001000,
  CodesAndParams1798300000000,
  LineFacts1798400000000,
  ProviderCalls1798500000000,
  ErasedRepeatKey1798600000000,
  DatabaseMoves1798700000000,
  DeliveryRetries1798800000000,
  Customers1798900000000,
  Onboarding1799000000000,
];
