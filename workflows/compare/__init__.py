"""The 1-D models beside the CFD: errors, evidence and verdicts."""
