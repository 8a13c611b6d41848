/** The one operator that this simulator has a contract with. */
export const ACCOUNT = {
  clientId: 'sandbox-united-way-client',
  clientSecret: 'sandbox-united-way-secret-not-for-production',
  buyerId: '7c1f0a52-3b7e-4d0c-9a11-5e2d8f6b4c30',
  buyerName: 'EXAMPLE-ISP',
  agreementId: 'AGR-2027-01',
};

export const API_PATH = '/product-ordering-management/v1';
export const TOKEN_PATH = '/oauth/v3/token';

export const READ_SCOPE = 'owf:united-way:product-order:v1:readonly';
export const WRITE_SCOPE = 'owf:united-way:product-order:v1:write';
