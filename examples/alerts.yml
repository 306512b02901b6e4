# Prometheus alert rules for signs that are scraped under the job name "ledsignd".
groups:
  - name: ledsignd
    rules:
      - alert: SignUnreachable
        expr: up{job="ledsignd"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} does not answer"

      - alert: SignRestarting
        expr: resets(ledsignd_uptime_seconds[30m]) > 2
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} keeps restarting; read its journal"

      - alert: SignChainOffline
        expr: ledsignd_chain_state{state="offline"} == 1
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "Chain {{ $labels.chain }} of {{ $labels.instance }} has lost its bus"

      - alert: SignChainDegraded
        expr: ledsignd_chain_state{state="degraded"} == 1
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "Chain {{ $labels.chain }} of {{ $labels.instance }} has a missing chip or a broken link"

      - alert: SignOpenLeds
        expr: ledsignd_display_open_leds > 0
        labels: {severity: warning}
        annotations:
          summary: "Display {{ $labels.display }} of {{ $labels.instance }} has {{ $value }} open LEDs"

      - alert: SignBusErrors
        expr: rate(ledsignd_chain_bus_errors_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Transfers to chain {{ $labels.chain }} of {{ $labels.instance }} keep failing"

      # The gauge holds its record, so this looks for a new one.
      - alert: SignRefreshGap
        expr: >-
          ledsignd_chain_max_refresh_gap_seconds > 0.5
          and delta(ledsignd_chain_max_refresh_gap_seconds[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "Chain {{ $labels.chain }} of {{ $labels.instance }} went {{ $value }} s without a refresh"

      - alert: SignStalling
        expr: rate(ledsignd_chain_late_slots_total[5m]) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Chain {{ $labels.chain }} of {{ $labels.instance }} may flicker; isolate a core"

      - alert: SignLosingPackets
        expr: >-
          rate(ledsignd_input_lost_packets_total[5m]) > 0.01 * rate(ledsignd_input_packets_total[5m])
          or rate(ledsignd_input_kernel_drops_total[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is losing {{ $labels.protocol }} packets"

      - alert: SignHasNoSource
        expr: ledsignd_display_source{kind="none"} == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Nothing feeds display {{ $labels.display }} of {{ $labels.instance }}"
