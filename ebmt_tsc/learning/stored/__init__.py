"""What is stored of corrections and terms."""
