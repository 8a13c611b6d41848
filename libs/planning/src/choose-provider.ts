import { allItems, type Fault, type OrderContent, type Params } from '#model';
import type { Provider, Providers } from '#providers';

/**
 * The provider that the order names. If it names none, the only provider in the address's country. `offered` limits the
 * choice to the providers that can deliver the order's offers and have its installed products.
 */
export function chooseProvider(
  content: OrderContent,
  providers: Providers,
  offered?: readonly Provider[],
): Provider | Fault {
  const able = offered ?? providers.all;

  if (content.provider !== undefined) {
    const named = providers.find(content.provider.toLowerCase());
    if (!named) {
      const message = `There is no provider "${content.provider}". There are: ${providers.ids().join(', ')}.`;
      return fault('unknownProvider', message, providers.all, { value: content.provider });
    }
    return able.includes(named)
      ? named
      : fault('wrongProvider', `${named.id} cannot deliver these items. These can: ${spell(able)}.`, able, {
          provider: named.id,
        });
  }
  const places = allItems(content.productOrderItem).flatMap(({ product }) => product?.place ?? []);
  const country = (
    places.find((place) => place.role === 'installationAddress' && place.country) ??
    places.find((place) => place.country)
  )?.country;
  const left = able.filter(({ dialect }) => country === undefined || dialect.country === country);
  const [only] = left;
  if (only && left.length === 1) return only;
  if (!only) {
    const message = `No provider delivers this${country ? ` in ${country}` : ''}. These do elsewhere: ${spell(able)}.`;
    return fault('noProvider', message, able, { country });
  }
  const message = `Name the provider${country ? '' : ', or give the address a country'}. It could be: ${spell(left)}.`;
  return fault('required', message, left);
}

function fault(code: string, message: string, allowed: readonly Provider[], params?: Params): Fault {
  return { path: '/provider', code, params: { ...params, allowed: allowed.map(({ id }) => id) }, message };
}

function spell(providers: readonly Provider[]): string {
  return providers.map(({ id, dialect }) => `${id} (${dialect.country})`).join(', ') || 'none';
}
