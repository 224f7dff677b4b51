"""The stages that make a model, and the recipes for the shipped data."""
