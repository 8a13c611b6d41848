import type { Flaw } from '#platform';
import type { Build, CatalogFile } from './schema.js';

/** What a schema cannot say: that each name refers to something. */
export function brokenReferences({ offers }: CatalogFile, known: readonly string[]): Flaw[] {
  return Object.entries(offers).flatMap(([id, offer]) => {
    const at = ['offers', id];
    const flaws: Flaw[] = Object.keys(offer.options)
      .filter((name) => Object.hasOwn(offer.parameters, name))
      .map((name) => ({ path: [...at, 'options', name], message: 'A parameter has this name too.' }));
    for (const [name, build] of Object.entries(offer.providers)) {
      const path = [...at, 'providers', name];
      if (!known.includes(name))
        flaws.push({ path, message: `This is no provider or dialect. There are: ${known.join(', ')}.` });
      flaws.push(...inItems(offer, build).map((flaw) => ({ ...flaw, path: [...path, 'items', ...flaw.path] })));
    }
    return flaws;
  });
}

function inItems(offer: CatalogFile['offers'][string], { items }: Build): Flaw[] {
  const flaws: Flaw[] = [];
  items.forEach((item, index) => {
    const flaw = (message: string, ...path: PropertyKey[]): void =>
      void flaws.push({ path: [index, ...path], message });
    const earlier = items.slice(0, index);
    if (earlier.some(({ id }) => id === item.id)) flaw('An earlier item has this id too.', 'id');
    if (item.when !== undefined && index === 0)
      flaw('The first item is the line itself, and cannot be optional.', 'when');
    if (item.when !== undefined && !Object.hasOwn(offer.options, item.when))
      flaw(`The offer has no option "${item.when}".`, 'when');
    if (index > 0 && !(item.bundledBy ?? item.reliesOn))
      flaw('Give bundledBy or reliesOn, to tie this item to the line.');
    for (const link of ['bundledBy', 'reliesOn'] as const) {
      const target = earlier.find(({ id }) => id === item[link]);
      if (item[link] !== undefined && !target) flaw(`No earlier item has the id "${item[link]}".`, link);
      if (target?.when !== undefined && target.when !== item.when)
        flaw(`That item comes only with "${target.when}", so this one must too.`, link);
    }
    item.characteristics.forEach(({ parameter, map }, position) => {
      if (parameter === undefined) return;
      const declared = Object.hasOwn(offer.parameters, parameter) ? offer.parameters[parameter] : undefined;
      const unmapped = map && (declared?.choices ?? ['any text']).filter((choice) => !Object.hasOwn(map, choice));
      if (!declared) flaw(`The offer has no parameter "${parameter}".`, 'characteristics', position, 'parameter');
      else if (unmapped?.length)
        flaw(`This has no value for: ${unmapped.join(', ')}.`, 'characteristics', position, 'map');
    });
  });
  return flaws;
}
