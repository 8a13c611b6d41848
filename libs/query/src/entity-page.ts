import type { EntityManager, EntityTarget, FindOneOptions, FindOptionsOrder } from 'typeorm';
import { capOf, pageOf, type CountedPaging } from '#input';
import { totalOf, type Page } from './page.js';

/** A page of a table's rows, newest first. */
export async function fetchEntities<Entity extends { id: string }>(
  manager: EntityManager,
  entity: EntityTarget<Entity>,
  { select, where }: Pick<FindOneOptions<Entity>, 'select' | 'where'>,
  paging: CountedPaging,
): Promise<Page<Entity>> {
  const order = { id: 'DESC' } as FindOptionsOrder<Entity>;
  const cap = capOf(paging);
  const count = async (): Promise<number> => {
    // With `select`, `findAndCount` counts distinct rows of all those columns, which takes ten times as long.
    if (cap === undefined) return manager.count(entity, { where });
    const firsts = manager
      .createQueryBuilder(entity, 'row')
      .setFindOptions({ where, order })
      .limit(cap + 1);
    const [text, parameters] = firsts.getQueryAndParameters();
    const [row] = await manager.query<{ total: number }[]>(
      `SELECT count(*)::int AS total FROM (${text}) found`,
      parameters,
    );
    return row?.total ?? 0;
  };
  const [rows, counted] = await Promise.all([
    manager.find(entity, { select, where, order, ...pageOf(paging) }),
    count(),
  ]);
  return { rows, ...totalOf(counted, cap) };
}
