"""One module for each command, whose function `command` imports slow libraries when it runs."""
