import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Left out of the quick tier, beside the tests that are marked `slow`: these start processes or a browser, or
# try many inputs of code that seldom changes.
SLOW_FILES = (
    "tests/test_docs.py",
    "tests/test_command.py",
    "tests/test_isolation.py",
    "tests/test_worked_examples.py",
    "tests/amending/test_counterexamples.py",
    "tests/audit/test_faults.py",
    "tests/engine/test_cache.py",
    "tests/release_1/",
    "tests/reports/",
    "tests/site/test_pages.py",
    "tests/site/test_writing.py",
    "tests/tables/test_every_reader.py",
    "tests/tables/test_text_files.py",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW_FILES):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BATAS_CACHE", str(tmp_path_factory.mktemp("cache")))
        # Where the key that signs the cache's entries is kept.
        for variable in ("XDG_STATE_HOME", "LOCALAPPDATA"):
            patch.setenv(variable, str(tmp_path_factory.mktemp("profile")))
        yield
