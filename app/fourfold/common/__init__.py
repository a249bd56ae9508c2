"""What several calculators share: ways of giving a test, wording, readings and charts."""
