"""Count small patterns as signed sums of homomorphism counts. docs/counting.md has the method.

`expansion` writes the sum, `planning` orders the loops of each term, and `totals` runs them.
`summing` does all three for one query.
"""

from culdesac._core.builds import prefer_avx2

prefer_avx2(__path__)
