import pytest

import fgnfast


@pytest.fixture
def read(tmp_path):
    def read(content, column=None, **options):
        path = tmp_path / "table"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return fgnfast.read_series(path, column=column, **options)

    return read
