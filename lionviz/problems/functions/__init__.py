"""The test functions. Each maps (m, D) points to m values, and leaves the points alone.

A `Benchmark` above each one describes it, and a suite gives it a name and a box with `entry_of`.
Optima with no closed form are roots of the gradient, found to 50 digits and rounded.
"""
