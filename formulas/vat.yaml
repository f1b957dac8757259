format: 1
about: Value-added tax.

parameters:
  vat_rate:
    value: 12%
    minimum: 0%
    maximum: 100%
    cite: The bill format in Annex A-1 of ERC Resolution No. 04, Series of 2026
    means: The rate of value-added tax.

formulas:
  vat(amount):
    means: The value-added tax on an amount, to the centavo.
    formula: round(amount * vat_rate, 0.01 PHP)
