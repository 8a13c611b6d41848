import { word, type WireObject } from '#adapter';
import type { WireAgreement, WireExternalId } from './wire.js';

/** Us, as the seller knows us. */
export interface Buyer {
  number: string;
  carrierCode: string;
  contract: string;
}

export const SERVICE_CONTRACT = 'buyerServiceContract';
const REFERENCE_TYPE = 'externalOrderId';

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
      externalIdentifierType: REFERENCE_TYPE,
      owner: buyer.carrierCode,
    },
  ];
}

/** An order can also carry the number of the seller or of another carrier, which is never our reference. */
export function readReference(resource: WireObject, buyer: Buyer): string | undefined {
  const name = resource.spelling('externalId', 'externalIdentifier');
  const ownedBy = (owner: string | undefined): string | undefined => {
    const identifier = resource.list(name).find(({ raw }) => word(raw.owner) === owner);
    identifier?.expect('owner', owner);
    identifier?.expect('externalIdentifierType', REFERENCE_TYPE);
    return identifier?.text('id');
  };
  return ownedBy(word(buyer.carrierCode)) ?? ownedBy(undefined) ?? resource.text(name);
}
