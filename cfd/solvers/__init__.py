"""The solvers of a gas-filled gap: one interface, and a folder for each. `registry` lists them."""
