format: 1
instrument: ERC action of 18 July 2022 on additional compensation
amends: 2021-res-07
adopted: 2022-07-18
effective:
  provisional: 2022-07-18
  because: Its effectivity is not known, so the date of the action stands in.
source: Known only through a recital of Resolution No. 26, Series of 2025, which gives neither its form nor its number.

parameters:
  compensated_technologies:
    type: technology
    value: [oil, natural_gas, lng, coal, geothermal]
    cite: Res. 26 s.2025, recital on the action of 18 July 2022
    inferred: The recital adds natural gas, coal and geothermal. Natural gas is taken to include LNG.
