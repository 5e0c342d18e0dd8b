"""The Nusselt correlations, each with its range and citation."""
