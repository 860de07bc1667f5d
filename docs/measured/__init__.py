"""The measured tables of the manual, made from results/reference/.

A page asks for one with a line `<!-- measured: NAME ARGUMENT... -->`. The lines from there to the
next empty one are what the function NAME returns for those arguments.
"""
