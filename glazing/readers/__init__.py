"""What people write and save: build-ups, glass files, EnergyPlus models, values with units, and text itself."""
