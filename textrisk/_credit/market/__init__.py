"""The distance to default, from the prices that a user gives."""
