"""What is looked for in a solution: backflow at the exits, and all else that earns a warning."""
