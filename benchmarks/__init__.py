"""Time calls of the library that a study cannot make, beside their peers.

A benchmark is a generator of `Run`s. Run it at the top of the checkout.
"""
