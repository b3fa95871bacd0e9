"""The C++ kernel: the loops that run millions of times. Nothing here is trusted."""
