import { Injectable, type CallHandler, type ExecutionContext, type NestInterceptor } from '@nestjs/common';
import { lastValueFrom, of, type Observable } from 'rxjs';
import { Database } from '#platform';
import { HttpError } from './error.filter.js';
import { requestOf } from './parameters.decorator.js';

const MAX_WAIT_MS = 10_000;

/** Makes lists and reports take turns on their share of the database, so that orders and notifications always find a connection. */
@Injectable()
export class ReportInterceptor implements NestInterceptor {
  constructor(private readonly database: Database) {}

  intercept(context: ExecutionContext, next: CallHandler<unknown>): Promise<Observable<unknown>> {
    const { caller, socket } = requestOf(context);
    const giveUpAt = performance.now() + MAX_WAIT_MS;
    return this.database.forReports.run(caller?.name ?? '', async () => {
      if (socket.destroyed || performance.now() > giveUpAt)
        throw new HttpError(429, 'tooBusy', 'Too many lists and reports are being read. Try again.');
      return of(await lastValueFrom(next.handle()));
    });
  }
}
