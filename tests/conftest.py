import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# Left out of the quick tier, beside the tests that are marked `slow`: these start processes, a solver or a
# browser, run whole regulations, or try many inputs.
SLOW_FILES = (
    "tests/amending/test_amend.py",
    "tests/amending/test_counterexamples.py",
    "tests/amending/test_features_together.py",
    "tests/amending/test_members.py",
    "tests/amending/test_proofs.py",
    "tests/amending/test_prover_against_evaluator.py",
    "tests/amending/test_succession.py",
    "tests/amending/test_writing_instruments.py",
    "tests/audit/test_faults.py",
    "tests/audit/test_ledger.py",
    "tests/audit/test_seals.py",
    "tests/office/",
    "tests/checking/",
    "tests/engine/test_against_oracle.py",
    "tests/engine/test_cache.py",
    "tests/engine/test_check.py",
    "tests/engine/test_continuing.py",
    "tests/engine/test_every_operation.py",
    "tests/engine/test_pieces.py",
    "tests/engine/test_powers.py",
    "tests/laws/",
    "tests/periods/test_lengths.py",
    "tests/periods/test_proration.py",
    "tests/regulations/",
    "tests/release_1/",
    "tests/reports/",
    "tests/site/",
    "tests/tables/test_every_reader.py",
    "tests/tables/test_text_files.py",
    "tests/tables/test_workbooks.py",
    "tests/test_command.py",
    "tests/test_docs.py",
    "tests/test_isolation.py",
    "tests/test_worked_examples.py",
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
        patch.delenv("BATAS_OFFICE", raising=False)
        # Where the key that signs the cache's entries is kept.
        for variable in ("XDG_STATE_HOME", "LOCALAPPDATA"):
            patch.setenv(variable, str(tmp_path_factory.mktemp("profile")))
        yield
