"""An optional general translation model, whose search the examples steer."""
