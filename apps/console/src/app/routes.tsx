import { lazy, Suspense, type ReactNode } from 'react';
import { Link, Redirect, Route, Switch } from 'wouter';
import { Empty, Loading } from '../components/states.js';
import { InboxPage } from '../features/inbox/inbox-page.js';
import { ImportPage } from '../features/lines/import-page.js';
import { LinePage } from '../features/lines/line-page.js';
import { LinesPage } from '../features/lines/lines-page.js';
import { NotificationsPage } from '../features/notifications/notifications-page.js';
import { OrderPage } from '../features/order/order-page.js';
import { LineOrderPage } from '../features/ordering/line-order-page.js';
import { NewOrderPage } from '../features/ordering/new-order-page.js';
import { OrderAgainPage } from '../features/ordering/order-again-page.js';
import { OrdersPage } from '../features/orders/orders-page.js';
import { ProvidersPage } from '../features/providers/providers-page.js';
import { SubscriberPage } from '../features/subscribers/subscriber-page.js';
import { SubscribersPage } from '../features/subscribers/subscribers-page.js';

// The charts are a third of the console's code, and most days nobody opens them.
const ReportsPage = lazy(async () => ({ default: (await import('../features/reports/reports-page.js')).ReportsPage }));

export function Routes(): ReactNode {
  return (
    <Suspense fallback={<Loading />}>
      <Switch>
        <Route path="/" component={InboxPage} />
        <Route path="/orders" component={OrdersPage} />
        <Route path="/orders/:id">{({ id }) => <OrderPage id={id} />}</Route>
        <Route path="/orders/:id/again">{({ id }) => <OrderAgainPage id={id} purpose="again" />}</Route>
        <Route path="/orders/:id/follow-up">{({ id }) => <OrderAgainPage id={id} purpose="followUp" />}</Route>
        <Route path="/new" component={NewOrderPage} />
        <Route path="/lines" component={LinesPage} />
        <Route path="/lines/import" component={ImportPage} />
        <Route path="/lines/:provider">{({ provider }) => <LinePage provider={provider} />}</Route>
        <Route path="/lines/:provider/change">
          {({ provider }) => <LineOrderPage provider={provider} orderType="change" />}
        </Route>
        <Route path="/lines/:provider/terminate">
          {({ provider }) => <LineOrderPage provider={provider} orderType="terminate" />}
        </Route>
        <Route path="/products">
          <Redirect to="/lines" replace />
        </Route>
        <Route path="/providers" component={ProvidersPage} />
        <Route path="/notifications" component={NotificationsPage} />
        <Route path="/subscribers" component={SubscribersPage} />
        <Route path="/subscribers/:id">{({ id }) => <SubscriberPage id={id} />}</Route>
        <Route path="/reports" component={ReportsPage} />
        <Route>
          <Empty title="There is no such page">
            <Link href="/">Go to the inbox</Link>
          </Empty>
        </Route>
      </Switch>
    </Suspense>
  );
}
