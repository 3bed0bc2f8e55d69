# Sample alert rules for Prometheus. docs/running-live.md lists the metrics.
groups:
  - name: open-hif
    rules:
      - alert: HifFault
        expr: hif_open_alarms{kind=~"HIGH_IMPEDANCE_FAULT|OPEN_CONDUCTOR"} > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.feeder }} has an open alarm of the kind {{ $labels.kind }}"

      # An arc may burn for less than the time between two scrapes, and leave the conductor on the ground.
      - alert: HifFaultCleared
        expr: >
          increase(hif_alarms_raised_total{kind=~"HIGH_IMPEDANCE_FAULT|OPEN_CONDUCTOR"}[15m]) > 0
          and hif_open_alarms == 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.feeder }} had an alarm of the kind {{ $labels.kind }} in the last 15 minutes"

      - alert: HifMonitorDown
        expr: up{job="open-hif"} == 0 or absent(up{job="open-hif"})
        for: 10s
        labels: {severity: critical}
        annotations:
          summary: "The monitor does not answer, so its feeders may be unwatched"

      # This also covers a warm-up that does not end.
      - alert: HifNotWatching
        expr: hif_watched_places == 0
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No place of {{ $labels.feeder }} is watched"

      # If your meters leave some places blind at all times, put their number in place of the first 0.
      - alert: HifPartlyBlind
        expr: hif_blind_places > 0 and hif_watched_places > 0 and on (instance, feeder) hif_state{state="BLIND"} == 1
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} places of {{ $labels.feeder }} are blind"

      - alert: HifSourceDown
        expr: hif_source_up == 0
        for: 30s
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.source }} gives {{ $labels.feeder }} no usable data"

      - alert: HifDataToCheck
        expr: hif_open_alarms{kind!~"HIGH_IMPEDANCE_FAULT|OPEN_CONDUCTOR"} > 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.feeder }} has an open alarm of the kind {{ $labels.kind }}"
