"""The meaning of every parameter and output, gathered from the model's declarations. A run never imports this."""
