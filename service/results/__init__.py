"""What analyses and calculators answer with: findings, and their forms as JSON, a table or a picture."""
