import { allItems, type Fault, type OrderContent } from '#model';
import type { Provider, Providers } from '#providers';

/** The named provider, or the only one that the address's country and the `offered` ones leave. */
export function chooseProvider(
  content: OrderContent,
  providers: Providers,
  offered?: readonly Provider[],
): Provider | Fault {
  const fault = (code: string, message: string): Fault => ({ path: '/provider', code, message });
  const spell = (some: readonly Provider[]): string =>
    some.map(({ id, dialect }) => `${id} (${dialect.country})`).join(', ') || 'none';
  const able = offered ?? providers.all;

  if (content.provider !== undefined) {
    const named = providers.find(content.provider.toLowerCase());
    if (!named)
      return fault('unknownProvider', `There is no provider "${content.provider}". There are: ${providers.ids()}.`);
    return able.includes(named)
      ? named
      : fault('wrongProvider', `${named.id} cannot deliver these items. These can: ${spell(able)}.`);
  }
  const places = allItems(content.productOrderItem).flatMap(({ product }) => product?.place ?? []);
  const country = (
    places.find((place) => place.role === 'installationAddress' && place.country) ??
    places.find((place) => place.country)
  )?.country;
  const left = able.filter(({ dialect }) => country === undefined || dialect.country === country);
  const [only] = left;
  if (only && left.length === 1) return only;
  if (!only)
    return fault(
      'noProvider',
      `No provider delivers this${country ? ` in ${country}` : ''}. These do elsewhere: ${spell(able)}.`,
    );
  return fault(
    'required',
    `Name the provider${country ? '' : ', or give the address a country'}. It could be: ${spell(left)}.`,
  );
}
