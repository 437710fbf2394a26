"""What the timed kinds of test share. It is not a kind: their six modules each take what they need from here."""
