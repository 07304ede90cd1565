from functools import partial

import pytest
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.neural_network import MLPClassifier

from textrisk_models.learning.classifiers import CLASSIFIERS


@pytest.fixture
def small_ensembles(monkeypatch):
    """Fewer members and fewer, longer steps, for tests of how rows reach a classifier and not of how well it fits."""
    for name, kind in CLASSIFIERS.items():
        monkeypatch.setitem(CLASSIFIERS, name, kind._replace(make=partial(_smaller, kind.make)))


def _smaller(make, task):
    estimator = make(task)
    if hasattr(estimator, "n_estimators"):
        estimator.n_estimators = max(2, estimator.n_estimators // 10)
    learner = getattr(estimator, "estimator", estimator)
    if isinstance(learner, HistGradientBoostingClassifier):
        learner.set_params(max_iter=learner.max_iter // 5, learning_rate=learner.learning_rate * 5)
    if isinstance(learner, MLPClassifier):
        learner.set_params(max_iter=learner.max_iter // 5, learning_rate_init=learner.learning_rate_init * 5)
    return estimator
