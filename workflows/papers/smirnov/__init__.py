"""Smirnov, Tyutikov and Zakharov: polished aluminium screens on a triple unit."""
