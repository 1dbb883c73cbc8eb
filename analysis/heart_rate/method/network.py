"""A network with one sigmoid layer and a linear output; without the layer, a ridge regression.

A chapter run trains hundreds of these, each with some twenty weights. At that size a
Gauss-Newton step is cheap, and far fewer are needed than of a library's gradient steps.
"""

from dataclasses import dataclass

import numpy as np

from analysis.heart_rate.method.parameters import Training


@dataclass(frozen=True)
class Network:
    input_mean: np.ndarray
    input_scale: np.ndarray
    #: A column for each hidden unit; its last row is the bias. No columns for a linear model.
    hidden: np.ndarray
    #: Weights in the unit of the target; the last is the bias.
    output: np.ndarray

    def predict(self, inputs: np.ndarray) -> np.ndarray:
        scaled = _with_ones((inputs - self.input_mean) / self.input_scale)
        return (_activations(scaled, self.hidden) if self.hidden.size else scaled) @ self.output


def train(inputs: np.ndarray, target: np.ndarray, training: Training, seed: int) -> Network:
    """Least squares on standardised inputs. With no input columns, it predicts the mean."""
    mean, scale = inputs.mean(axis=0), _spread(inputs)
    scaled = _with_ones((inputs - mean) / scale)
    wanted = (target - target.mean()) / _spread(target)
    width = scaled.shape[1]
    if training.hidden_units == 0 or width == 1:
        hidden = np.empty((width, 0))
        output = np.linalg.solve(
            scaled.T @ scaled + training.weight_decay * np.eye(width), scaled.T @ wanted
        )
    else:
        random = np.random.default_rng(seed)
        size = (width + 1) * training.hidden_units + 1
        tries = [
            _descend(scaled, wanted, random.normal(0, 0.5, size), training)
            for _ in range(training.restarts)
        ]
        hidden, output = _layers(min(tries, key=lambda one: one[0])[1], width)
    output = output * _spread(target)
    output[-1] += target.mean()
    return Network(mean, scale, hidden, output)


def _descend(
    scaled: np.ndarray, wanted: np.ndarray, weights: np.ndarray, training: Training
) -> tuple[float, np.ndarray]:
    """Levenberg and Marquardt's method. Returns the loss and its weights."""
    width, identity, damping = scaled.shape[1], np.eye(len(weights)), 10.0
    decay = training.weight_decay

    def evaluate(weights: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
        hidden, output = _layers(weights, width)
        active = _activations(scaled, hidden)
        residual = wanted - active @ output
        return residual @ residual + decay * weights @ weights, active, residual

    loss, active, residual = evaluate(weights)
    jacobian = np.empty((len(weights), len(wanted)))
    by_input = jacobian[: -active.shape[1]].reshape(width, -1, len(wanted))  # a view
    for _ in range(training.iterations):
        units = active[:, :-1].T
        slopes = units * (1 - units) * _layers(weights, width)[1][:-1, None]
        np.multiply(scaled.T[:, None], slopes, out=by_input)
        jacobian[-active.shape[1] :] = active.T
        curvature, downhill = jacobian @ jacobian.T, jacobian @ residual - decay * weights
        while damping < 1e9:
            trial = weights + np.linalg.solve(curvature + (decay + damping) * identity, downhill)
            if (outcome := evaluate(trial))[0] < loss:
                break
            damping *= 4
        if outcome[0] > loss * (1 - 1e-6):
            break
        weights, (loss, active, residual), damping = trial, outcome, damping / 4
    return float(loss), weights


def _layers(weights: np.ndarray, width: int) -> tuple[np.ndarray, np.ndarray]:
    units = (len(weights) - 1) // (width + 1)
    return weights[: width * units].reshape(width, units), weights[width * units :]


def _activations(scaled: np.ndarray, hidden: np.ndarray) -> np.ndarray:
    return _with_ones(0.5 + 0.5 * np.tanh(0.5 * hidden.T @ scaled.T).T)  # the logistic function


def _with_ones(columns: np.ndarray) -> np.ndarray:
    return np.vstack([columns.T, np.ones(len(columns))]).T


def _spread(values: np.ndarray) -> np.ndarray:
    deviation = values.std(axis=0)
    return np.where(deviation > 1e-9, deviation, 1.0)
