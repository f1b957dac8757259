# yaml-language-server: $schema=../.schemas/rule-file.schema.json
# Amends: Made-up levy.
# State only what changes; the rest is inherited. After editing, run `batas check`.

format: 1
instrument: 2024-order
amends: 2020-order
adopted: 2023-11-01
effective: 2024-01-01

parameters:
  # The levy on each unit. Was 2 PHP/kWh, under 2020-order.
  rate:
    value: 3 PHP/kWh
    cite: Section 1
