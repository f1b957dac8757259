# yaml-language-server: $schema=../.schemas/rule-file.schema.json
# Amends: Made-up levy.
# State only what changes; the rest is inherited. After editing, run `batas check`.

format: 1
instrument: draft
status: draft  # It applies only on request. Remove this line on adoption.
amends: 2024-order
adopted: unknown  # Write the date once it is known.
effective: 2025-01-01

parameters:
  # The levy on each unit. Was 3 PHP/kWh, under 2024-order.
  rate:
    value: 6 PHP/kWh
    cite: Section 1
