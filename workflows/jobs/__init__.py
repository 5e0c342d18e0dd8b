"""CFD jobs: their keys, their cache and their batches."""
