import { getMetadataArgsStorage } from 'typeorm';

/** A select list, which remembers the type of the row that it gives. */
export type Columns<Row> = string & { readonly row?: Row };
export type RowOf<List extends Columns<unknown>> = NonNullable<List['row']>;

/** For a statement in SQL: these columns of an entity, each under its property's name. */
export function columnsOf<Entity, Key extends keyof Entity & string>(
  entity: new () => Entity,
  ...keys: Key[]
): Columns<Pick<Entity, Key>> {
  const columns = getMetadataArgsStorage().filterColumns(entity);
  const nameOf = (key: Key): string => columns.find(({ propertyName }) => propertyName === key)?.options.name ?? key;
  return keys.map((key) => (nameOf(key) === key ? key : `${nameOf(key)} AS "${key}"`)).join(', ');
}
