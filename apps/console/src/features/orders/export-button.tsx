import { Button } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { totalOf } from '../../api/queries.js';
import { useProviders } from '../../api/reference-data.js';
import { download } from '../../components/download.js';
import { problemText } from '../../components/states.js';
import { warn } from '../../components/toast.js';
import { isoDay } from '../../words/dates.js';
import { count } from '../../words/numbers.js';
import { MOST_EXPORTED, readAll, toWorkbook } from './export.js';
import { listOrders, type OrderQuery } from './order-query.js';

export function ExportButton({
  query,
  sort,
  isEmpty,
}: {
  query: OrderQuery;
  sort: string;
  isEmpty: boolean;
}): ReactNode {
  const { find } = useProviders();
  const [read, setRead] = useState<number>();
  const [total, setTotal] = useState<number>();
  const running = useRef<AbortController>(null);
  useEffect(() => () => running.current?.abort(), []);

  const run = async (): Promise<void> => {
    const { signal } = (running.current = new AbortController());
    setRead(0);
    setTotal(undefined);
    try {
      const all = totalOf((await listOrders({ ...query, count: 'exact', limit: 0 }, signal)).response).total;
      setTotal(all);
      if (all > MOST_EXPORTED)
        warn(`An export holds at most ${count(MOST_EXPORTED)} orders. Narrow the list, by date for example.`);
      else {
        const workbook = await toWorkbook(await readAll(query, setRead, signal), sort, find);
        if (!signal.aborted) download(workbook, `orders-${isoDay(new Date().toISOString())}.xlsx`);
      }
    } catch (error) {
      if (!signal.aborted) warn(`The export failed. ${problemText(error as Error)}`);
    }
    setRead(undefined);
  };

  return read === undefined ? (
    <Button variant="default" leftSection={<IconDownload size={16} />} disabled={isEmpty} onClick={() => void run()}>
      Export to Excel
    </Button>
  ) : (
    <Button variant="default" onClick={() => running.current?.abort()}>
      Stop exporting{total !== undefined && ` (${count(read)} of ${count(total)})`}
    </Button>
  );
}
