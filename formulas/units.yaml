format: 1
about: >
  Units of money, power and energy. Units of time and % are built in.
  `places` is how many decimal places a result in that unit is written with.

units:
  PHP: {means: The Philippine peso., places: 2, spellings: [₱, P, PhP, Php, peso, pesos]}

  MW:  {means: A megawatt., places: 6}
  kW:  {equals: 0.001 MW, places: 3}
  MWh: {equals: 1 MW*h, places: 6}
  kWh: {equals: 1 kW*h, places: 3}
  GWh: {equals: 1000 MWh, places: 9}

  PHP/MWh:  {places: 4}
  PHP/kWh:  {places: 4}
  PHP/MW:   {places: 4}
  PHP/kW:   {places: 4}
  PHP/kW/h: {places: 4}
