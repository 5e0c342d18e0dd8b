"""What is known of a simulation's error. It is attached when a result is read, so no job runs this code."""
