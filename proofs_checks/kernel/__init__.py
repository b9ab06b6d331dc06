"""What a headline verdict rests on. docs/internals/kernel.md derives each bound."""
