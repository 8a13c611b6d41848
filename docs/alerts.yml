# Prometheus alert rules for order-gateway. They expect its processes to be scraped as the job "order-gateway".
# runbook.md says what to do about each. "page" needs someone now; "ticket" can wait for the working day.
groups:
  - name: order-gateway
    rules:
      - alert: GatewayDown
        expr: absent(up{job="order-gateway"} == 1)
        for: 2m
        labels: { severity: page }
        annotations:
          summary: No process of the gateway can be scraped. Orders and notifications may be turned away.

      - alert: GatewayProcessDown
        expr: up{job="order-gateway"} == 0
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $labels.instance }} cannot be scraped.'

      # The gauges are read from Postgres, and have no value while it is away. So the rules that use them are blind.
      - alert: GatewayWithoutDatabase
        expr: up{job="order-gateway"} == 1 unless on (job, instance) order_gateway_attention_open
        for: 2m
        labels: { severity: page }
        annotations:
          summary: '{{ $labels.instance }} cannot read Postgres.'

      - alert: GatewayFailingRequests
        expr: sum(rate(order_gateway_http_request_seconds_count{status=~"5.."}[5m])) > 0
        for: 10m
        labels: { severity: page }
        annotations:
          summary: The gateway keeps answering with server errors.

      - alert: CallersThrottled
        expr: sum(rate(order_gateway_http_request_seconds_count{status="429"}[5m])) > 0
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: Callers keep being turned away with 429.

      - alert: NotificationsRefused
        # The first refusal makes a new series, which has no rate yet.
        expr: >-
          count(
            rate(order_gateway_http_request_seconds_count{route=~"/webhooks/.*", status=~"[45].."}[30m]) > 0
            or (order_gateway_http_request_seconds_count{route=~"/webhooks/.*", status=~"[45].."}
              unless order_gateway_http_request_seconds_count offset 30m)
          )
        labels: { severity: ticket }
        annotations:
          summary: Notifications are being refused, and a provider may not repeat them.

      - alert: LogLinesLost
        expr: rate(order_gateway_log_lines_lost_total[10m]) > 0
        labels: { severity: ticket }
        annotations:
          summary: '{{ $labels.instance }} cannot write its log.'

      - alert: NotificationsNotProcessed
        expr: max(order_gateway_webhook_oldest_seconds) > 300
        labels: { severity: page }
        annotations:
          summary: A notification has waited for over 5 minutes.

      - alert: OrdersNotLeaving
        expr: max by (provider) (order_gateway_queue_oldest_seconds) > 900
        labels: { severity: page }
        annotations:
          summary: An order for {{ $labels.provider }} has waited for over 15 minutes.

      - alert: ProviderDown
        expr: max by (provider) (order_gateway_breaker_open) == 1
        for: 30m
        labels: { severity: page }
        annotations:
          summary: Requests to {{ $labels.provider }} have been failing for 30 minutes.

      - alert: SubscriberFailing
        expr: max(order_gateway_attention_open{kind="subscriberFailing"}) > 0
        for: 5m
        labels: { severity: page }
        annotations:
          summary: A CRM is not taking its events, so it shows old states.

      # At once, because an order whose cancellation was lost leaves as soon as two look-ups have shown it absent.
      - alert: DatabaseWentBack
        expr: max(order_gateway_attention_open{kind="databaseRestored"}) > 0
        labels: { severity: page }
        annotations:
          summary: The database has failed over or was restored, and may lack its last commits.

      - alert: GatewayNeedsAnOperator
        expr: >-
          max by (kind) (order_gateway_attention_open{kind=~"providerMisconfigured|providerRemoved|providerDiffers|hubRegistration|workStuck|processingFailed|adjustmentFailed"}) > 0
        for: 15m
        labels: { severity: page }
        annotations:
          summary: '{{ $value }} attention item(s) of kind {{ $labels.kind }}.'

      - alert: OrderNeedsAPerson
        expr: >-
          max by (kind) (order_gateway_attention_open{kind=~"unknownOutcome|requestFailing|duplicateOrder|wrongLink|stateConflict|orderMissing|orderHeld|questionUnanswered|notificationUnmatched|notificationUnreadable"}) > 0
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $value }} attention item(s) of kind {{ $labels.kind }}.'

      - alert: OrdersLateOrSilent
        expr: max by (kind) (order_gateway_attention_open{kind=~"orderOverdue|orderSilent|taskSilent|taskHeld|lineInDoubt"}) > 0
        for: 4h
        labels: { severity: ticket }
        annotations:
          summary: '{{ $value }} attention item(s) of kind {{ $labels.kind }} wait for someone to ask the provider.'
