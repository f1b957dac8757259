format: 1
instrument: ERC Resolution No. 20, Series of 2014
amends: 2014-res-14
adopted: 2014-12-15
effective:
  provisional: 2014-12-30
  after: 15 days
  because: Secondary sources give 15 days from publication, and its publication date is not known.
expires: never
source: >
  Known only through the recitals of Resolution No. 26, Series of 2025, which say that it made the cap
  permanent. Its threshold and window come from secondary sources; its mechanics are taken to be unchanged.

parameters:
  threshold: {value: 9000 PHP/MWh, cite: Secondary sources on Res. 20 s.2014}
  window:    {value: 168 h,        cite: Secondary sources on Res. 20 s.2014}
