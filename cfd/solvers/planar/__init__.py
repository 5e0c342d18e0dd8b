"""What the 2-D solvers share: the compiled equations, their Newton and time steps, and the search for the flow."""
