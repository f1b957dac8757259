format: 1
about: >
  Units of money, power and energy. Units of time and % are built in.
  `places` is how many decimal places a result in that unit is written with.
  `spellings` are how data files write it, in any case. One of several words is given as one:
  `kilowatthour` also matches `kilowatt-hour` and `kilowatt hour`.

units:
  PHP: {means: The Philippine peso., places: 2, spellings: [₱, P, PhP, Php, peso, pesos, piso, pisong]}

  MW:  {means: A megawatt., places: 6, spellings: [megawatt, megawatts]}
  kW:  {equals: 0.001 MW, places: 3, spellings: [kilowatt, kilowatts]}
  MWh: {equals: 1 MW*h, places: 6, spellings: [megawatthour, megawatthours, MWhr, MWhrs, MWhs]}
  kWh: {equals: 1 kW*h, places: 3, spellings: [kilowatthour, kilowatthours, kWhr, kWhrs, kWhs]}
  GWh: {equals: 1000 MWh, places: 9, spellings: [gigawatthour, gigawatthours, GWhr]}

  # No rule uses these. They are here so that a sheet in one of them is converted, refused or warned of.
  PHP_centavo:    {equals: 0.01 PHP, spellings: [centavo, centavos, sentimo, ctvs]}
  power_GW:       {equals: 1000 MW, spellings: [GW, gigawatt, gigawatts]}
  energy_Wh:      {equals: 0.001 kWh, spellings: [Wh, watthour, watthours]}
  foreign_money:  {means: Any other currency., spellings: [USD, US$, dollar, dollars, dolyar, cents, EUR, euros, JPY]}
  other_electric: {means: Reactive or apparent power or energy., spellings: [kVAR, kVARh, MVAR, MVARh, kVA, kVAh, MVA, MVAh, reactive]}

  PHP/MWh:  {places: 4}
  PHP/kWh:  {places: 4}
  PHP/MW:   {places: 4}
  PHP/kW:   {places: 4}
  PHP/kW/h: {places: 4}
