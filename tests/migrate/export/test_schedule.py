from concurrent.futures import Executor, Future

import pytest

from sharepoint_ds._migrate.export.schedule import run_side_by_side


class AtOnce(Executor):
    def submit(self, task):
        future = Future()
        future.set_result(task())
        return future


class Log:
    def __init__(self):
        self.events = []
        self.open = self.most_open = 0

    def job(self, name, *sizes):
        for stage, size in enumerate(sizes):
            yield (self.step((name, stage)) for _ in range(size))

    def step(self, label):
        def task():
            self.open += 1
            self.most_open = max(self.most_open, self.open)
            self.events.append(("start", *label))

        def take(_):
            self.open -= 1
            self.events.append(("end", *label))

        return task, take


@pytest.mark.parametrize("most", [1, 3, 50])
def test_every_step_runs_within_the_bound_and_after_the_stage_before(most):
    log = Log()
    run_side_by_side([log.job("a", 1, 100, 0, 1), log.job("b"), log.job("c", 2, 2)], AtOnce(), most)

    assert len(log.events) == 2 * 106
    assert log.most_open == most
    for name in "ac":
        stages = [stage for _, job, stage in log.events if job == name]
        assert stages == sorted(stages)


def test_another_list_starts_only_while_the_first_has_nothing_ready():
    log = Log()
    run_side_by_side([log.job(name, 1, 4) for name in "abcd"], AtOnce(), 2)
    started = [(job, stage) for event, job, stage in log.events if event == "start"]
    assert started[:10] == [("a", 0), ("b", 0), *[("a", 1)] * 4, *[("b", 1)] * 4]
