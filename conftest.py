from pathlib import Path

from hypothesis import HealthCheck, settings

# Files as a release saved them. Their tests run them; nbval would also pin the feedback's wording.
collect_ignore = ["tests/formats"]
# The sheets' sources are saved without outputs, and tests/course/exercises runs them.
collect_ignore += ["exercises/solutions/source"]

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_configure(config):
    config.option.nbval_sanitize_with = str(Path(__file__).parent / "tests" / "nbval.cfg")
