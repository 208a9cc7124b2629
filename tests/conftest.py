import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def field():
    """The folder of other people's real files, which may not be copied into the project."""
    folder = os.environ.get("SITING_FIELD_DATA")
    if not folder:
        pytest.skip("SITING_FIELD_DATA is not set")
    return Path(folder)
