"""What the analyses of lives and of repair times share."""
