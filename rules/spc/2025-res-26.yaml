format: 1
instrument: ERC Resolution No. 26, Series of 2025
amends: 2021-res-07
adopted: 2025-11-26
effective: {published: unknown, after: 15 days}

parameters:
  cap:       {value: 7423 PHP/MWh,  cite: Resolving clause 1}
  threshold: {value: 12413 PHP/MWh, cite: Resolving clause 1}
  window:    {value: 72 h,          cite: Resolving clause 1}
