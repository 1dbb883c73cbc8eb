"""The published algorithm, our variants, their parameters and stored formats."""
