format: 1
about: Averages and shares.

formulas:
  weighted_average(value, weight over items):
    means: The average of a value, with each item counting as much as its weight.
    formula: sum(value * weight over items) / sum(weight over items)

  pro_rata(total, weight over items):
    means: Each item's exact share of a total, in proportion to its weight.
    formula: if total = 0 then 0 else total * weight / sum(weight over items)

  allocate(total, weight, step over items):
    means: >
      Each item's share of a total in whole steps, such as centavos, so that the shares add up to the
      total exactly. Every share is rounded toward zero; the steps left over go one each to the largest
      remainders, and a tie goes to the name that sorts first.
    formula: >
      if total <> round(total, step) then refuse("{total} is not a whole number of steps of {step}.")
      else if weight < 0 then refuse("A share cannot be based on {weight}, which is negative.")
      else sign(total) * largest_remainder(pro_rata(abs(total), weight over items), step over items)

  largest_remainder(share, step over items):
    means: Shares that are not negative, rounded to whole steps without changing their sum.
    formula: >
      floor(share, step)
      + (if rank(share - floor(share, step) over items) * step <= sum(share - floor(share, step) over items)
         then step else 0)
