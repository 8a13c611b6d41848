import type { Characteristic, Fault, OfferValues, OrderItem, Params, Warning } from '#model';
import { namesUsedBy } from './catalog.js';
import type { Build, ItemTemplate, Offer } from './schema.js';

/** One of the provider's items that an offer expands to, with its characteristics resolved. */
export interface Part {
  template: ItemTemplate;
  /** `source` points to the CRM's characteristic that gave the value. */
  characteristics: (Characteristic & { source?: string })[];
}

export interface Configuration {
  /** The values that the CRM has chosen, now or earlier. Defaults are left out, so that they follow the catalogue. */
  values: OfferValues;
  parts: Part[];
  faults: Fault[];
  warnings: Warning[];
}

/**
 * Reads an item's characteristics as the offer's parameters and options. They override `earlier`, the line's current
 * values.
 */
export function configure(
  offer: Offer,
  build: Build,
  item: OrderItem,
  path: string,
  earlier: OfferValues = {},
): Configuration {
  const [parameters, options] = [new Map(Object.entries(offer.parameters)), new Map(Object.entries(offer.options))];
  const used = namesUsedBy(build);
  const values = new Map(
    Object.entries(earlier).filter(
      ([name, value]) =>
        options.has(name) || (parameters.has(name) && (parameters.get(name)?.choices?.includes(String(value)) ?? true)),
    ),
  );
  const sources = new Map<string, string>();
  const faults: Fault[] = [];
  const warnings: Warning[] = [];
  const list = `${path}/product/productCharacteristic`;

  item.product?.productCharacteristic?.forEach(({ name: said, value }, index) => {
    const at = `${list}/${index}`;
    const refuse = (field: string, message: string, params?: Params): void =>
      void faults.push({ path: `${at}/${field}`, code: 'notInOffer', params, message });
    const names = [...parameters.keys(), ...options.keys()];
    const name = names.find((known) => known.toLowerCase() === said.toLowerCase());
    const text =
      typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : undefined;
    const choices = options.has(name ?? '') ? ['true', 'false'] : parameters.get(name ?? '')?.choices;
    const chosen = choices ? choices.find((choice) => choice.toLowerCase() === text?.toLowerCase()) : text;

    if (name === undefined)
      refuse('name', `${offer.id} has no "${said}". It has: ${names.join(', ') || 'nothing to set'}.`, {
        offerId: offer.id,
        value: said,
        allowed: names,
      });
    else if (sources.has(name)) refuse('name', `Give ${name} only once.`, { name });
    else if (chosen === undefined && choices)
      refuse('value', `This must be one of: ${choices.join(', ')}.`, { allowed: choices });
    else if (chosen === undefined) refuse('value', 'This must be text.');
    else if (options.has(name) && chosen === 'true' && !used.options.includes(name))
      refuse('name', `This provider has no ${name} option.`, { name });
    else {
      if (parameters.has(name) && !used.parameters.includes(name))
        warnings.push({
          path: at,
          code: 'notSent',
          params: { name },
          message: `This provider has no use for ${name}.`,
        });
      values.set(name, options.has(name) ? chosen === 'true' : chosen);
      sources.set(name, `${at}/value`);
    }
  });

  const valueOf = (name: string): string | boolean | undefined =>
    values.get(name) ?? (parameters.get(name) ?? options.get(name))?.default;
  for (const name of used.parameters) {
    if (item.action === 'add' && parameters.get(name)?.required && valueOf(name) === undefined) {
      const message = `${offer.id} needs the characteristic "${name}".`;
      faults.push({ path: list, code: 'required', params: { offerId: offer.id, name }, message });
    }
  }
  const parts = build.items
    .filter(({ when }) => when === undefined || valueOf(when) === true)
    .map((template) => ({
      template,
      characteristics: template.characteristics.flatMap(({ id, name, value, parameter, map }) => {
        if (parameter === undefined) return { id, name, value };
        const chosen = valueOf(parameter);
        return chosen === undefined
          ? []
          : { id, name, value: map ? map[String(chosen)] : chosen, source: sources.get(parameter) };
      }),
    }));
  return { values: Object.fromEntries(values), parts, faults, warnings };
}
