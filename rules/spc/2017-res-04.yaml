format: 1
instrument: ERC Resolution No. 04, Series of 2017
amends: 2014-res-20
adopted: 2017-05-09
effective:
  provisional: 2017-05-24
  after: 15 days
  because: Secondary sources give 15 days from publication, and its publication date is not known.
source: Known only through the recitals of Resolution No. 26, Series of 2025; its mechanics are taken to be unchanged.

parameters:
  threshold: {value: 9000 PHP/MWh, cite: "Res. 26 s.2025, recital on Res. 04 s.2017"}
  window:    {value: 120 h,        cite: "Res. 26 s.2025, recital on Res. 04 s.2017"}
