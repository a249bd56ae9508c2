"""The FAQ and the case studies: Markdown whose figures the calculators fill in."""
