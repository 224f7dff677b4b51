"""What every engine shares: lines to trees on the way in, derivations to text on the way out."""
