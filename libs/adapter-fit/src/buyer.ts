import { word, type WireObject } from '#adapter';
import type { WireAgreement, WireExternalId } from './wire.js';

/** The identifiers by which the seller knows us, the buyer. */
export interface Buyer {
  number: string;
  carrierCode: string;
  contract: string;
}

export const SERVICE_CONTRACT = 'buyerServiceContract';
const REFERENCE_TYPE = 'externalOrderId';

/** Adds the configured service contract unless the order names its own. Either contract carries our buyer number. */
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
      externalIdentifierType: REFERENCE_TYPE,
      owner: buyer.carrierCode,
    },
  ];
}

/** Reads our reference from the external ids. An id that the seller or another carrier owns is ignored. */
export function readReference(resource: WireObject, buyer: Pick<Buyer, 'carrierCode'>): string | undefined {
  const name = resource.spelling('externalId', 'externalIdentifier');
  const ownedBy = (owner: string | undefined): string | undefined => {
    const identifier = resource.list(name).find(({ raw }) => word(raw.owner) === owner);
    identifier?.expect('owner', owner);
    identifier?.expect('externalIdentifierType', REFERENCE_TYPE);
    return identifier?.text('id');
  };
  return ownedBy(word(buyer.carrierCode)) ?? ownedBy(undefined) ?? resource.text(name);
}
