import { AsyncLocalStorage } from 'node:async_hooks';
import {
  ROOT_CONTEXT,
  SpanStatusCode,
  trace,
  type Attributes,
  type Context,
  type Span,
  type Tracer,
} from '@opentelemetry/api';

const TRACEPARENT = /^00-([0-9a-f]{32})-([0-9a-f]{16})-([0-9a-f]{2})$/;

/** OpenTelemetry spans. With no exporter set, the SDK is not even loaded. */
export class Tracing {
  private readonly active = new AsyncLocalStorage<Span>();

  private constructor(
    private readonly tracer?: Tracer,
    readonly close: () => Promise<void> = () => Promise.resolve(),
  ) {}

  static async start(endpoint: string | undefined): Promise<Tracing> {
    if (!endpoint) return new Tracing();
    const { BatchSpanProcessor, NodeTracerProvider } = await import('@opentelemetry/sdk-trace-node');
    const { OTLPTraceExporter } = await import('@opentelemetry/exporter-trace-otlp-http');
    const { resourceFromAttributes } = await import('@opentelemetry/resources');
    const exporter = new OTLPTraceExporter({ url: `${endpoint.replace(/\/+$/, '')}/v1/traces`, timeoutMillis: 3000 });
    const provider = new NodeTracerProvider({
      resource: resourceFromAttributes({ 'service.name': 'order-gateway' }),
      spanProcessors: [new BatchSpanProcessor(exporter, { scheduledDelayMillis: 1000 })],
    });
    return new Tracing(provider.getTracer('order-gateway'), () => provider.shutdown().catch(() => undefined));
  }

  get enabled(): boolean {
    return this.tracer !== undefined;
  }

  /** The W3C `traceparent` of the running span. It is stored with a command or notification, to cross the queue. */
  traceparent(): string | undefined {
    const span = this.tracer && this.active.getStore()?.spanContext();
    return span && `00-${span.traceId}-${span.spanId}-${span.traceFlags.toString(16).padStart(2, '0')}`;
  }

  /** Runs `work` inside a new span, which the caller ends. */
  open<T>(name: string, attributes: Attributes, traceparent: string | undefined, work: (span?: Span) => T): T {
    const span = this.tracer?.startSpan(name, { attributes }, this.parent(traceparent));
    return span ? this.active.run(span, work, span) : work();
  }

  span<T>(name: string, attributes: Attributes, traceparent: string | undefined, work: () => Promise<T>): Promise<T> {
    return this.open(name, attributes, traceparent, async (span) => {
      try {
        return await work();
      } catch (error) {
        span?.setStatus({ code: SpanStatusCode.ERROR });
        throw error;
      } finally {
        span?.end();
      }
    });
  }

  private parent(traceparent: string | undefined): Context {
    const [, traceId, spanId, flags = '0'] = TRACEPARENT.exec(traceparent ?? '') ?? [];
    const remote = traceId && spanId ? { traceId, spanId, traceFlags: parseInt(flags, 16), isRemote: true } : undefined;
    const parent = remote ?? this.active.getStore()?.spanContext();
    return parent ? trace.setSpanContext(ROOT_CONTEXT, parent) : ROOT_CONTEXT;
  }
}
