# Rules for Prometheus's jmx_exporter. See operating.md.
# To keep another application's rules, add these before them.
lowercaseOutputName: true
includeObjectNames: ["dev.tipjar:*"]
rules:
  - pattern: 'dev\.tipjar<type=Agent><>Enabled:'
    name: tipjar_enabled
    type: GAUGE
    help: Whether the agent is switched on and has not failed.
  - pattern: 'dev\.tipjar<type=Agent><>State: (\w+)'
    name: tipjar_state
    labels: {state: "$1"}
    value: 1
    type: GAUGE
    help: One of watching, prefetching, paused and failed.

  - pattern: 'dev\.tipjar<type=Cache><>StallNanos:'
    name: tipjar_stall_seconds_total
    valueFactor: 0.000000001
    type: COUNTER
    help: Time that reads waited for storage, summed over threads.
  - pattern: 'dev\.tipjar<type=Cache><>(reads|hits|late_hits|misses|served_bytes|page_cache_hits|prefetches|prefetched_bytes|bulk_bytes|fetched_blocks|dropped_hints|files_opened_ahead):'
    attrNameSnakeCase: true
    name: tipjar_$1_total
    type: COUNTER
  - pattern: 'dev\.tipjar<type=Cache><>(\w+):'
    attrNameSnakeCase: true
    name: tipjar_cache_$1
    type: GAUGE

  - pattern: 'dev\.tipjar<type=Source, name=(.+)><>(hinted_blocks|used_blocks):'
    attrNameSnakeCase: true
    name: tipjar_source_$2_total
    labels: {source: "$1"}
    type: COUNTER
  - pattern: 'dev\.tipjar<type=Source, name=(.+)><>(\w+):'
    attrNameSnakeCase: true
    name: tipjar_source_$2
    labels: {source: "$1"}
    type: GAUGE

  - pattern: 'dev\.tipjar<type=Device, name="?(.+?)"?><>Reads:'
    name: tipjar_device_reads_total
    labels: {device: "$1"}
    type: COUNTER
  - pattern: 'dev\.tipjar<type=Device, name="?(.+?)"?><>(\w+)_nanos:'
    attrNameSnakeCase: true
    name: tipjar_device_$2_seconds
    labels: {device: "$1"}
    valueFactor: 0.000000001
    type: GAUGE
  - pattern: 'dev\.tipjar<type=Device, name="?(.+?)"?><>(\w+):'
    attrNameSnakeCase: true
    name: tipjar_device_$2
    labels: {device: "$1"}
    type: GAUGE

  # Any other group of counters, under its own names.
  - pattern: 'dev\.tipjar<type=(\w+), name="?(.+?)"?><>(\w+):'
    attrNameSnakeCase: true
    name: tipjar_$1_$3
    labels: {name: "$2"}
  - pattern: 'dev\.tipjar<type=(?!Agent)(\w+)><>(\w+):'
    attrNameSnakeCase: true
    name: tipjar_$1_$2
