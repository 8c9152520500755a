"""Still pictures, and the look that they share."""
