"""The parts of the PD model's evaluation. `benchmarks.evaluate_models` runs them."""
