"""What the reader sees: figures, diagrams and findings."""
