"""How a memory's translators write. Each module counts one habit, and answers for it."""
