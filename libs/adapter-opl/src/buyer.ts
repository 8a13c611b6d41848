import type { Dialect } from '#adapter';

export const SETTINGS: Dialect['settings'] = {
  BUYER_ID: { required: true, maxLength: 50 },
  INVENTORY_URL: { required: false, format: 'url' },
  PATCH_URL: { required: false, format: 'url' },
};

export interface Buyer {
  /** Our id in the register of UKE, the Polish regulator. */
  buyerId: string;
  patchBase?: 'PATCH_URL';
  hasInventory: boolean;
}

export function buyerOf(settings: Readonly<Record<string, string | undefined>>): Buyer {
  return {
    buyerId: settings.BUYER_ID ?? '',
    patchBase: settings.PATCH_URL ? 'PATCH_URL' : undefined,
    hasInventory: Boolean(settings.INVENTORY_URL),
  };
}
