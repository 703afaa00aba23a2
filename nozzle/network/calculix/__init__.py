"""Gas networks from CalculiX's input decks.

`cards` parts the text, `deck` gathers what one step says, `sections` and `translation` put that in
our terms, and `matching` solves it to settle what our networks state in another way.
"""
