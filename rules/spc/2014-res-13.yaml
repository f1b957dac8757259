format: 1
instrument: ERC Resolution No. 13, Series of 2014
amends: 2014-res-08
adopted: 2014-06-16
effective:
  provisional: 2014-06-16
  because: Its effectivity is not known, so its adoption stands in.
expires: 2014-08-09
source: >
  Known only through the recitals of Resolution No. 26, Series of 2025. It extends the cap unchanged; its
  last day comes from secondary sources.
