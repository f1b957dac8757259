format: 1
instrument: ERC Resolution No. 14, Series of 2014
amends: 2014-res-13
adopted: 2014-08-05
effective:
  provisional: 2014-08-10
  because: Secondary sources start its 120 days on this date.
expires: 2014-12-07  # The 120th day, counting 10 August as the first.
source: >
  Known only through the recitals of Resolution No. 26, Series of 2025. It extends the cap unchanged; its
  length comes from secondary sources, by which it lapses before Resolution No. 20 takes effect.
