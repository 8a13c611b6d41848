import { objects, text, word } from '../contract/index.js';
import type { WireAgreement, WireExternalId } from './wire.js';

/** Us, as the seller knows us. */
export interface Buyer {
  number: string;
  carrierCode: string;
  contract: string;
}

export function serviceContract(buyer: Buyer): WireAgreement {
  return {
    '@type': 'Agreement',
    name: 'buyerServiceContract',
    agreementType: 'buyerServiceContract',
    businessId: buyer.contract,
    engagedParty: [{ '@type': 'Organization', businessId: buyer.number }],
  };
}

export function externalId(reference: string, buyer: Buyer): WireExternalId[] {
  return [
    {
      '@type': 'ExternalIdentifier',
      id: reference,
      externalIdentifierType: 'externalOrderId',
      owner: buyer.carrierCode,
    },
  ];
}

/** An order can also carry the number of the seller or of another carrier, which is never our reference. */
export function readReference(identifiers: unknown, buyer: Buyer): string | undefined {
  const ownedBy = (owner: string | undefined): string | undefined =>
    text(objects(identifiers).find((entry) => word(entry.owner) === owner)?.id);
  return ownedBy(word(buyer.carrierCode)) ?? ownedBy(undefined) ?? text(identifiers);
}
