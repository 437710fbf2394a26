"""What every kind provides, the plan and the result that are made of them, and the rules that they share."""
