"""Gas networks from CalculiX's input decks.

`cards` parts the text, `deck` gathers what one step says, `sections` and `translation` put that in
our terms, `matching` solves it to settle what our networks state in another way, and `differences`
tells where CalculiX would answer otherwise. `reading` runs them in turn.
"""
