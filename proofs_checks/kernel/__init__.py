"""What a headline verdict rests on. docs/internals/kernel.md derives each bound.

It imports nothing else of ours. It takes plain arrays, and hints that it checks before use.
"""
