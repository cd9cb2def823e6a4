"""The conventions of `scipy.optimize`: its keywords, constraints, callbacks and results."""
