"""The log, the callback, Ctrl-C and the GIL."""

import io
import signal
import threading

import pytest

from etalu import Status

# With these a model of a thousand rows takes far longer than a test, so only a stop ends it before the limit.
ENDLESS = {"algorithm": "primal", "pricing": "bland", "time_limit": 30}


def test_the_log_is_off_unless_asked_for_and_goes_through_python(workshop, capfd, monkeypatch):
    workshop.solve()
    stream, notebook = io.StringIO(), io.StringIO()
    workshop.copy().solve(log=stream)
    monkeypatch.setattr("sys.stdout", notebook)
    workshop.basis = None
    workshop.solve(log=True, algorithm="interior-point", presolve=False)
    assert capfd.readouterr() == ("", "")
    assert "Objective  2200" in stream.getvalue()
    assert "interior-point" in notebook.getvalue()


def test_a_callback_stops_the_solve_and_the_next_goes_on(covering):
    model, seen = covering(300), []
    stopped = model.solve(callback=lambda at: seen.append(at) or at.iterations > 0, **ENDLESS)
    assert stopped.status is Status.INTERRUPTED
    assert seen[-1].stage.startswith("primal") and seen[-1].iterations == stopped.iterations
    assert model.basis == stopped.basis
    assert model.solve().status is Status.OPTIMAL


def test_an_exception_of_the_callback_comes_through(covering):
    model = covering(30)
    with pytest.raises(ZeroDivisionError):
        model.solve(callback=lambda _: 1 / 0)
    with pytest.raises(RuntimeError, match="in use by a solve"):
        covering_again = covering(30)
        covering_again.solve(callback=lambda _: covering_again.set_costs(0, 1))
    assert model.solve().status is Status.OPTIMAL


def test_a_log_or_callback_of_the_wrong_type_is_refused(workshop):
    for name in ("log", "callback"):
        with pytest.raises(TypeError, match=name):
            workshop.solve(**{name: "file.txt"})


def test_another_thread_runs_during_a_solve_and_its_ctrl_c_is_heard(covering):
    model, finished = covering(1000), threading.Event()

    def interrupt_once_it_runs():
        while not finished.wait(0.01):
            try:
                model.shape  # noqa: B018
            except RuntimeError:
                return signal.raise_signal(signal.SIGINT)

    thread = threading.Thread(target=interrupt_once_it_runs)
    # A background job, as in CI, starts out ignoring the signal.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            model.solve(**ENDLESS)
    finally:
        finished.set()
        thread.join()
        signal.signal(signal.SIGINT, inherited)
    assert model.solve(iteration_limit=1).status is Status.ITERATION_LIMIT
