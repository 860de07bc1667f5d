"""Spend a study's budget on the queries that its first pass cut short.

A step raises the query cap of one set. `remainder` says what that would cost, `routes` which steps
could decide a claim, `choice` which step comes next, and `spending` runs the steps.
"""
