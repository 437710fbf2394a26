"""What the timed kinds of test share: their plans' keys, their logs, and the words and charts for both."""
