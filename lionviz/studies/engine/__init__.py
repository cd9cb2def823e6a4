"""Running a study: its workers, its file and its cost."""

from lionviz.studies.engine.run import FilePath, Progress, Tally, outcomes, run_study

__all__ = ["FilePath", "Progress", "Tally", "outcomes", "run_study"]
