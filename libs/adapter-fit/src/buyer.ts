import { objects, text, word } from '#adapter';
import type { JsonObject } from '#model';
import type { WireAgreement, WireExternalId } from './wire.js';

/** Us, as the seller knows us. */
export interface Buyer {
  number: string;
  carrierCode: string;
  contract: string;
}

export const SERVICE_CONTRACT = 'buyerServiceContract';

/** An order may name another contract than the configured one. Either way it tells the seller our buyer number. */
export function withServiceContract(agreements: WireAgreement[], buyer: Buyer): WireAgreement[] {
  const engagedParty = [{ '@type': 'Organization', businessId: buyer.number }];
  const isContract = ({ agreementType }: WireAgreement): boolean => agreementType === SERVICE_CONTRACT;
  const configured = {
    '@type': 'Agreement',
    name: SERVICE_CONTRACT,
    agreementType: SERVICE_CONTRACT,
    businessId: buyer.contract,
  };
  const all = agreements.some(isContract) ? agreements : [configured, ...agreements];
  return all.map((agreement) => (isContract(agreement) ? { engagedParty, ...agreement } : agreement));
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
export function readReference(resource: JsonObject, buyer: Buyer): string | undefined {
  const identifiers = resource.externalId ?? resource.externalIdentifier;
  const ownedBy = (owner: string | undefined): string | undefined =>
    text(objects(identifiers).find((entry) => word(entry.owner) === owner)?.id);
  return ownedBy(word(buyer.carrierCode)) ?? ownedBy(undefined) ?? text(identifiers);
}
