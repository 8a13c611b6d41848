# For `promtool test rules`, which alerts.test.ts runs. A value stands for a minute.
rule_files:
  - ../../../docs/alerts.yml

tests:
  - name: one process goes, then the last
    interval: 1m
    input_series:
      - series: 'up{job="order-gateway", instance="a"}'
        values: 0x30
      - series: 'up{job="order-gateway", instance="b"}'
        values: 1x19 0x10
    alert_rule_test:
      - { eval_time: 9m, alertname: GatewayProcessDown }
      - eval_time: 11m
        alertname: GatewayProcessDown
        exp_alerts:
          - exp_labels: { severity: ticket, job: order-gateway, instance: a }
            exp_annotations:
              summary: a cannot be scraped.
      - { eval_time: 19m, alertname: GatewayDown }
      - { eval_time: 21m, alertname: GatewayDown }
      - eval_time: 23m
        alertname: GatewayDown
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations:
              summary: No process of the gateway can be scraped. Orders and notifications may be turned away.

  - name: no process is even known
    interval: 1m
    input_series:
      - series: 'up{job="other"}'
        values: 1x10
    alert_rule_test:
      - eval_time: 3m
        alertname: GatewayDown
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations:
              summary: No process of the gateway can be scraped. Orders and notifications may be turned away.

  - name: Postgres goes
    interval: 1m
    input_series:
      - series: 'up{job="order-gateway", instance="a"}'
        values: 1x20
      - series: 'order_gateway_attention_open{job="order-gateway", instance="a", kind="orderSilent"}'
        values: 0x9 stale
    alert_rule_test:
      - { eval_time: 9m, alertname: GatewayWithoutDatabase }
      - eval_time: 13m
        alertname: GatewayWithoutDatabase
        exp_alerts:
          - exp_labels: { severity: page, job: order-gateway, instance: a }
            exp_annotations:
              summary: a cannot read Postgres.

  - name: one server error, then many
    interval: 1m
    input_series:
      - series: 'order_gateway_http_request_seconds_count{route="/x", status="503"}'
        values: 0 1x29 2+1x20
    alert_rule_test:
      - { eval_time: 7m, alertname: GatewayFailingRequests }
      - { eval_time: 20m, alertname: GatewayFailingRequests }
      - eval_time: 45m
        alertname: GatewayFailingRequests
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations:
              summary: The gateway keeps answering with server errors.

  - name: a caller is throttled, and later a provider refused
    interval: 1m
    input_series:
      - series: 'order_gateway_http_request_seconds_count{route="/x", status="429"}'
        values: 0+9x40
      - series: 'order_gateway_http_request_seconds_count{route="/webhooks/:provider", status="204"}'
        values: 0+1x40
      - series: 'order_gateway_http_request_seconds_count{route="/webhooks/:provider", status="401"}'
        values: _x30 1x40
    alert_rule_test:
      - { eval_time: 10m, alertname: CallersThrottled }
      - eval_time: 20m
        alertname: CallersThrottled
        exp_alerts:
          - exp_labels: { severity: ticket }
            exp_annotations:
              summary: Callers keep being turned away with 429.
      - { eval_time: 25m, alertname: NotificationsRefused }
      - { eval_time: 65m, alertname: NotificationsRefused }
      - eval_time: 32m
        alertname: NotificationsRefused
        exp_alerts:
          - exp_labels: { severity: ticket }
            exp_annotations:
              summary: Notifications are being refused, and a provider may not repeat them.

  - name: one notification meets a database that is away
    interval: 1m
    input_series:
      - series: 'order_gateway_http_request_seconds_count{route="/webhooks/:provider", status="503"}'
        values: _x30 1x10
    alert_rule_test:
      - eval_time: 32m
        alertname: NotificationsRefused
        exp_alerts:
          - exp_labels: { severity: ticket }
            exp_annotations:
              summary: Notifications are being refused, and a provider may not repeat them.

  - name: a failover
    interval: 1m
    input_series:
      - series: 'order_gateway_attention_open{kind="databaseRestored"}'
        values: 0x4 1x5
    alert_rule_test:
      - { eval_time: 4m, alertname: DatabaseWentBack }
      - eval_time: 5m
        alertname: DatabaseWentBack
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations:
              summary: The database has failed over or was restored, and may lack its last commits.

  - name: the log's disk fills up
    interval: 1m
    input_series:
      - series: 'order_gateway_log_lines_lost_total{instance="a"}'
        values: 0x10 5+5x10
    alert_rule_test:
      - { eval_time: 9m, alertname: LogLinesLost }
      - eval_time: 13m
        alertname: LogLinesLost
        exp_alerts:
          - exp_labels: { severity: ticket, instance: a }
            exp_annotations:
              summary: a cannot write its log.

  - name: work piles up
    interval: 1m
    input_series:
      - series: 'order_gateway_webhook_oldest_seconds'
        values: 0+60x20
      - series: 'order_gateway_queue_oldest_seconds{provider="opl"}'
        values: 0+60x20
      - series: 'order_gateway_queue_oldest_seconds{provider="fit"}'
        values: 3x20
    alert_rule_test:
      - { eval_time: 5m, alertname: NotificationsNotProcessed }
      - eval_time: 6m
        alertname: NotificationsNotProcessed
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations:
              summary: A notification has waited for over 5 minutes.
      - { eval_time: 15m, alertname: OrdersNotLeaving }
      - eval_time: 16m
        alertname: OrdersNotLeaving
        exp_alerts:
          - exp_labels: { severity: page, provider: opl }
            exp_annotations:
              summary: An order for opl has waited for over 15 minutes.

  - name: one provider comes back in time, and one does not
    interval: 1m
    input_series:
      - series: 'order_gateway_breaker_open{provider="opl"}'
        values: 1x40
      - series: 'order_gateway_breaker_open{provider="fit"}'
        values: 1x20 0x20
    alert_rule_test:
      - { eval_time: 29m, alertname: ProviderDown }
      - eval_time: 31m
        alertname: ProviderDown
        exp_alerts:
          - exp_labels: { severity: page, provider: opl }
            exp_annotations:
              summary: Requests to opl have been failing for 30 minutes.

  - name: a subscriber fails and recovers
    interval: 1m
    input_series:
      - series: 'order_gateway_attention_open{job="order-gateway", instance="a", kind="subscriberFailing"}'
        values: 1x10 0x10
    alert_rule_test:
      - { eval_time: 4m, alertname: SubscriberFailing }
      - eval_time: 6m
        alertname: SubscriberFailing
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations:
              summary: A CRM is not taking its events, so it shows old states.
      - { eval_time: 12m, alertname: SubscriberFailing }

  - name: items wait, and two processes report each
    interval: 1m
    input_series:
      - series: 'order_gateway_attention_open{job="order-gateway", instance="a", kind="unknownOutcome"}'
        values: 2x300
      - series: 'order_gateway_attention_open{job="order-gateway", instance="b", kind="unknownOutcome"}'
        values: 2x300
      - series: 'order_gateway_attention_open{job="order-gateway", instance="a", kind="workStuck"}'
        values: 1x300
      - series: 'order_gateway_attention_open{job="order-gateway", instance="a", kind="orderOverdue"}'
        values: 3x250 0x50
      - series: 'order_gateway_attention_open{job="order-gateway", instance="a", kind="orderSilent"}'
        values: 0x30 1x270
    alert_rule_test:
      - { eval_time: 14m, alertname: OrderNeedsAPerson }
      - eval_time: 16m
        alertname: OrderNeedsAPerson
        exp_alerts:
          - exp_labels: { severity: ticket, kind: unknownOutcome }
            exp_annotations:
              summary: 2 attention item(s) of kind unknownOutcome.
      - eval_time: 16m
        alertname: GatewayNeedsAnOperator
        exp_alerts:
          - exp_labels: { severity: page, kind: workStuck }
            exp_annotations:
              summary: 1 attention item(s) of kind workStuck.
      - { eval_time: 239m, alertname: OrdersLateOrSilent }
      - eval_time: 241m
        alertname: OrdersLateOrSilent
        exp_alerts:
          - exp_labels: { severity: ticket, kind: orderOverdue }
            exp_annotations:
              summary: 3 attention item(s) of kind orderOverdue wait for someone to ask the provider.
      - eval_time: 280m
        alertname: OrdersLateOrSilent
        exp_alerts:
          - exp_labels: { severity: ticket, kind: orderSilent }
            exp_annotations:
              summary: 1 attention item(s) of kind orderSilent wait for someone to ask the provider.
