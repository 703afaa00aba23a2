"""What the cells mean: names, units, numbers and times, and what to tell of them."""
